//! The memory limit of a container or a service, from the files of its control group.

use crate::size::number;
use core::ffi::{c_char, c_int};
use core::mem::MaybeUninit;

unsafe extern "C" {
    fn open(path: *const c_char, flags: c_int, ...) -> c_int;
    #[link_name = "read"]
    fn read_some(file: c_int, buffer: *mut u8, length: usize) -> isize;
    fn close(file: c_int) -> c_int;
    safe fn getpagesize() -> c_int;
}

/// The longest path, and the most that is read of a file.
const LENGTH: usize = 4096;

type Buffer = [MaybeUninit<u8>; LENGTH];

/// The lowest limit of this process's group and those above it, in a file system at `root`.
/// In a container the groups that lead to its own are absent, and its own is at the top.
pub fn limit(root: &[u8]) -> Option<u64> {
    let mut buffers = [[MaybeUninit::uninit(); LENGTH]; 2];
    let [groups, contents] = &mut buffers;
    let (mount, mut group, file) = hierarchy(read(&[root, b"/proc/self/cgroup"], groups)?)?;
    let mut lowest = u64::MAX;
    loop {
        let text = read(&[root, mount, group, file], contents);
        lowest = lowest.min(text.and_then(number).unwrap_or(u64::MAX));
        match group.iter().rposition(|&byte| byte == b'/') {
            Some(slash) => group = &group[..slash],
            None => return (lowest < u64::MAX).then_some(lowest),
        }
    }
}

/// Where the groups that govern memory are, which of them is ours, and the file with its limit.
fn hierarchy(groups: &[u8]) -> Option<(&[u8], &[u8], &[u8])> {
    let mut found = None;
    for line in groups.split(|&byte| byte == b'\n') {
        let mut fields = line.splitn(3, |&byte| byte == b':').skip(1);
        let (Some(controllers), Some(group)) = (fields.next(), fields.next()) else { continue };
        let group = group.strip_suffix(b"/").unwrap_or(group);
        if controllers.split(|&byte| byte == b',').any(|name| name == b"memory") {
            return Some((b"/sys/fs/cgroup/memory", group, b"/memory.limit_in_bytes"));
        } else if controllers.is_empty() {
            found = Some((&b"/sys/fs/cgroup"[..], group, &b"/memory.max"[..]));
        }
    }
    found
}

/// The memory that the process holds, less the pages of files, which the system can take back.
pub fn resident() -> u64 {
    let mut buffer = [MaybeUninit::uninit(); LENGTH];
    let text = read(&[b"/proc/self/statm"], &mut buffer).unwrap_or_default();
    let mut pages = text.split(|&byte| byte == b' ').skip(1).filter_map(number);
    pages.next().unwrap_or(0).saturating_sub(pages.next().unwrap_or(0)) * getpagesize() as u64
}

/// The start of the file whose path has these parts.
#[inline(never)]
fn read<'b>(path: &[&[u8]], buffer: &'b mut Buffer) -> Option<&'b [u8]> {
    let mut room = buffer.iter_mut();
    for &byte in path.iter().copied().flatten().chain(&[0]) {
        room.next()?.write(byte);
    }
    // SAFETY: the buffer holds a C string, and then as many bytes as `read` says.
    unsafe {
        let file = Some(open(buffer.as_ptr().cast(), 0)).filter(|&file| file >= 0)?;
        let count = read_some(file, buffer.as_mut_ptr().cast(), LENGTH);
        close(file);
        Some(core::slice::from_raw_parts(buffer.as_ptr().cast(), count.try_into().ok()?))
    }
}

#[cfg(test)]
mod tests {
    extern crate std;

    use std::{format, fs};

    fn limit_of(groups: &str, files: &[(&str, &str)]) -> Option<u64> {
        let folder = tempfile::tempdir().unwrap();
        let root = folder.path();
        let limits = files.iter().map(|&(file, text)| (format!("sys/fs/cgroup/{file}"), text));
        for (file, text) in limits.chain([("proc/self/cgroup".into(), groups)]) {
            fs::create_dir_all(root.join(&file).parent().unwrap()).unwrap();
            fs::write(root.join(file), format!("{text}\n")).unwrap();
        }
        super::limit(root.as_os_str().as_encoded_bytes())
    }

    #[test]
    fn the_lowest_of_nested_groups_counts() {
        let files = [("a/b/c/memory.max", "max"), ("a/b/memory.max", "70"), ("a/memory.max", "90")];
        assert_eq!(limit_of("0::/a/b/c", &files), Some(70));
        assert_eq!(limit_of("0::/a", &files), Some(90));
    }

    #[test]
    fn the_first_version_governs_if_it_has_the_controller() {
        let files = [("memory/a:b/memory.limit_in_bytes", "50"), ("memory.max", "20")];
        assert_eq!(limit_of("0::/\n4:cpu,memory:/a:b", &files), Some(50));
        assert_eq!(limit_of("4:cpu:/a:b\n0::/", &files), Some(20));
    }

    #[test]
    fn a_container_sees_its_own_group_at_the_top() {
        let files = [("memory/memory.limit_in_bytes", "50")];
        assert_eq!(limit_of("4:memory:/docker/1f", &files), Some(50));
    }

    #[test]
    fn what_is_absent_or_malformed_is_no_limit() {
        assert_eq!(limit_of("0::/a", &[("a/memory.max", "max"), ("memory.max", "")]), None);
        assert_eq!(limit_of("nonsense", &[("memory.max", "20")]), None);
        assert_eq!(limit_of(&format!("0::/{}", "a".repeat(5000)), &[]), None);
    }
}
