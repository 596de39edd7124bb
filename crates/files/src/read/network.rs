//! Takes over GDAL's web requests, as no option stops them all: a GML schema can include one from a server.
#![allow(unsafe_code)]

use std::cell::Cell;
use std::ffi::{c_int, c_void};
use std::ptr;
use std::sync::Once;

/// More than a `CPLHTTPResult` takes. It starts with its status, and zeros mean that it holds nothing.
const RESULT_BYTES: usize = 256;

type Unused = *const c_void;
type Fetch = extern "C" fn(Unused, Unused, Unused, Unused, Unused, Unused, Unused) -> *mut c_int;

unsafe extern "C" {
    fn CPLHTTPSetFetchCallback(fetch: Fetch, data: *mut c_void);
}

thread_local! {
    static ALLOWED: Cell<bool> = const { Cell::new(false) };
}

/// Lets this thread's requests through, or makes them fail.
pub(super) fn allow(allowed: bool) {
    static CALLBACK: Once = Once::new();
    // SAFETY: GDAL passes `fetch` seven pointers, none of which it reads.
    CALLBACK.call_once(|| unsafe { CPLHTTPSetFetchCallback(fetch, ptr::null_mut()) });
    ALLOWED.set(allowed);
}

/// Null leaves the request to GDAL.
extern "C" fn fetch(_: Unused, _: Unused, _: Unused, _: Unused, _: Unused, _: Unused, _: Unused) -> *mut c_int {
    if ALLOWED.get() {
        return ptr::null_mut();
    }
    // SAFETY: GDAL's allocator never returns null, and GDAL frees the result.
    unsafe {
        let status = gdal_sys::CPLCalloc(1, RESULT_BYTES).cast::<c_int>();
        status.write(1);
        status
    }
}
