//! Tests with many cases. The plain run takes a sample of the longest, and .ci/run takes every case.

/// How many seeded cases run on each link. .ci/run asks for 1,000.
pub fn fault_cases() -> u64 {
    std::env::var("TEST_FAULT_CASES").map_or(40, |cases| cases.parse().unwrap())
}

/// Whether sweeps take every case, and not a sample.
pub fn is_long_run() -> bool {
    fault_cases() >= 1000
}

/// Every case in the long run, and an even sample of at most `most` in the plain one.
pub fn sweep<T>(cases: impl IntoIterator<Item = T>, most: usize) -> Vec<T> {
    let cases: Vec<T> = cases.into_iter().collect();
    if is_long_run() {
        return cases;
    }
    let stride = cases.len().div_ceil(most).max(1);
    cases.into_iter().step_by(stride).collect()
}

/// Checks the cases side by side. It is for boards in real time, where each case mostly waits.
#[cfg(target_os = "linux")]
pub fn side_by_side<T: Sync>(cases: &[T], check: impl Fn(&T) + Sync) {
    const MOST_AT_ONCE: usize = 4;
    for batch in cases.chunks(MOST_AT_ONCE) {
        std::thread::scope(|scope| {
            for case in batch {
                scope.spawn(|| check(case));
            }
        });
    }
}
