//! The calls into PROJ that its safe wrapper lacks: its log, its database, its network, and what it knows of a datum shift.
#![allow(unsafe_code)]

use std::ffi::CString;
use std::ptr;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{LazyLock, Once};

use geo::Coord;
use proj_sys as sys;

use crate::{Crs, Error, Result, messages};

/// Whether `PROJ_NETWORK` or `proj.ini` would have PROJ fetch grids.
static WANTS_NETWORK: AtomicBool = AtomicBool::new(false);

/// Keeps PROJ off the network, makes it and GDAL keep their lines to themselves, and fails if PROJ cannot find its database.
pub(crate) fn prepare() -> Result<()> {
    static HAS_DATABASE: LazyLock<bool> = LazyLock::new(|| {
        messages::listen();
        // SAFETY: null is the default context, from which every later one takes its level. The other is ours alone.
        unsafe {
            sys::proj_log_level(ptr::null_mut(), sys::PJ_LOG_LEVEL_PJ_LOG_NONE);
            WANTS_NETWORK.store(sys::proj_context_is_network_enabled(ptr::null_mut()) != 0, Ordering::Relaxed);
            sys::proj_context_set_enable_network(ptr::null_mut(), 0);
            let context = sys::proj_context_create();
            let found = !sys::proj_context_get_database_path(context).is_null();
            sys::proj_context_destroy(context);
            found
        }
    });
    if *HAS_DATABASE { Ok(()) } else { Err(Error::ProjDatabase) }
}

/// From now on PROJ may fetch grids, if it is set up to.
pub(crate) fn allow_network() {
    static ALLOWED: Once = Once::new();
    ALLOWED.call_once(|| {
        if prepare().is_ok() && WANTS_NETWORK.load(Ordering::Relaxed) {
            // SAFETY: null is the default context.
            unsafe { sys::proj_context_set_enable_network(ptr::null_mut(), 1) };
        }
    });
}

/// Whether PROJ can only guess the way between two CRSs at `place`, in degrees, by taking their datums for one.
pub(super) fn is_guess(from: &Crs, to: &Crs, place: Coord) -> bool {
    let (Ok(from), Ok(to)) = (CString::new(from.wkt()), CString::new(to.wkt())) else { return false };
    // SAFETY: nothing is used that came back null, and everything is destroyed once, before its context.
    unsafe {
        let context = sys::proj_context_create();
        let [from, to] = [from, to].map(|wkt| sys::proj_create(context, wkt.as_ptr()));
        let factory = sys::proj_create_operation_factory_context(context, ptr::null());
        let mut is_guess = false;
        if !from.is_null() && !to.is_null() && !factory.is_null() {
            let (x, y, half) = (place.x, place.y, 0.001);
            sys::proj_operation_factory_context_set_area_of_interest(
                context,
                factory,
                x - half,
                y - half,
                x + half,
                y + half,
            );
            let partly = sys::PROJ_SPATIAL_CRITERION_PROJ_SPATIAL_CRITERION_PARTIAL_INTERSECTION;
            sys::proj_operation_factory_context_set_spatial_criterion(context, factory, partly);
            let installed = sys::PROJ_GRID_AVAILABILITY_USE_PROJ_GRID_AVAILABILITY_DISCARD_OPERATION_IF_MISSING_GRID;
            sys::proj_operation_factory_context_set_grid_availability_use(context, factory, installed);
            let operations = sys::proj_create_operations(context, from, to, factory);
            if !operations.is_null() {
                is_guess = (0..sys::proj_list_get_count(operations)).all(|index| {
                    let operation = sys::proj_list_get(context, operations, index);
                    let is_guess = sys::proj_coordoperation_has_ballpark_transformation(context, operation) != 0;
                    sys::proj_destroy(operation);
                    is_guess
                });
                sys::proj_list_destroy(operations);
            }
        }
        sys::proj_operation_factory_context_destroy(factory);
        sys::proj_destroy(from);
        sys::proj_destroy(to);
        sys::proj_context_destroy(context);
        is_guess
    }
}
