//! Ctrl-C and its kin. They end the process at once, except during work that has something to finish first.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

use signal_hook::{consts, flag};

pub(super) const EXIT_CODE: u8 = 130;

#[cfg(unix)]
const SIGNALS: [i32; 3] = [consts::SIGINT, consts::SIGTERM, consts::SIGHUP];
#[cfg(not(unix))]
const SIGNALS: [i32; 2] = [consts::SIGINT, consts::SIGTERM];

struct Flags {
    is_fatal: Arc<AtomicBool>,
    has_come: Arc<AtomicBool>,
}

static FLAGS: LazyLock<Flags> = LazyLock::new(|| {
    let flags = Flags { is_fatal: Arc::default(), has_come: Arc::default() };
    for signal in SIGNALS {
        // Without a handler the signal still ends the process, only less tidily.
        _ = flag::register_conditional_shutdown(signal, EXIT_CODE.into(), flags.is_fatal.clone());
        _ = flag::register(signal, flags.has_come.clone());
    }
    flags
});

/// During `work`, an interrupt only raises the flag. The process ends once `work` has.
pub(super) fn deferring<T>(work: impl FnOnce(&Arc<AtomicBool>) -> T) -> T {
    FLAGS.is_fatal.store(false, Ordering::SeqCst);
    let result = work(&FLAGS.has_come);
    FLAGS.is_fatal.store(true, Ordering::SeqCst);
    if FLAGS.has_come.load(Ordering::SeqCst) {
        std::process::exit(EXIT_CODE.into());
    }
    result
}
