//! Keeping the last result of a costly step for as long as what it was made from stays the same.

use std::any::Any;
use std::sync::{Arc, Mutex, PoisonError};

use crate::Result;

/// Its type is erased, so that the inputs need not know the stages that come after them.
#[derive(Debug, Default)]
pub(crate) struct Memo(Mutex<Option<(String, Arc<dyn Any + Send + Sync>)>>);

impl Memo {
    pub(crate) fn get_or_make<T: Any + Send + Sync>(
        &self,
        key: String,
        make: impl FnOnce() -> Result<T>,
    ) -> Result<Arc<T>> {
        // The lock is not held while making, as a waiting thread of the pool may take up a task that wants it too.
        let slot = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let kept = slot().clone().filter(|(made_for, _)| *made_for == key);
        if let Some(value) = kept.and_then(|(_, value)| value.downcast().ok()) {
            return Ok(value);
        }
        *slot() = None;
        let value = Arc::new(make()?);
        *slot() = Some((key, value.clone()));
        Ok(value)
    }
}
