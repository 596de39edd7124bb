//! GDAL reports most faults to a handler that prints them. Here they are kept for the thread that caused them.

use std::cell::RefCell;
use std::sync::Once;

use gdal::errors::CplErrType;

thread_local! {
    static FAILURE: RefCell<Option<String>> = const { RefCell::new(None) };
}

/// Starts listening, and forgets earlier failures.
pub fn capture() {
    listen();
    take_failure();
}

pub(crate) fn listen() {
    static HANDLER: Once = Once::new();
    HANDLER.call_once(|| {
        gdal::config::set_error_handler(|class, _, message| {
            if matches!(class, CplErrType::Failure | CplErrType::Fatal) {
                // A thread that is ending has no storage left, and no one to tell.
                let _ = FAILURE.try_with(|failure| {
                    failure.borrow_mut().get_or_insert_with(|| message.trim().replace('\n', " "));
                });
            }
        });
    });
}

/// The first failure since the last call.
pub fn take_failure() -> Option<String> {
    FAILURE.take()
}
