//! The limits that the system sets on the memory of this process. The command compiles this file
//! too, for the compiler's own stack and heap.

use std::fs::{self, File};
use std::io::Read;
use std::path::Path;
use std::sync::OnceLock;
use std::{fmt, str};

#[derive(Clone, Copy)]
pub struct Ceiling {
    pub bytes: u64,
    source: &'static str,
}

impl Ceiling {
    /// The first call allocates.
    pub fn lowest() -> Option<Self> {
        let of_cgroup = cgroup().map(|bytes| Self { bytes, source: "the cgroup" });
        Self::of_process().chain(of_cgroup).min_by_key(|ceiling| ceiling.bytes)
    }

    #[cfg(target_os = "linux")]
    fn of_process() -> impl Iterator<Item = Self> {
        let limits = [(libc::RLIMIT_AS, "`ulimit -v`"), (libc::RLIMIT_DATA, "`ulimit -d`")];
        limits.into_iter().filter_map(|(resource, source)| {
            let mut limit = libc::rlimit64 { rlim_cur: u64::MAX, rlim_max: u64::MAX };
            // SAFETY: the pointer is to a local.
            unsafe { libc::getrlimit64(resource, &mut limit) };
            (limit.rlim_cur < UNLIMITED).then_some(Self { bytes: limit.rlim_cur, source })
        })
    }

    #[cfg(not(target_os = "linux"))]
    fn of_process() -> impl Iterator<Item = Self> {
        std::iter::empty()
    }
}

/// No machine has this much, so a higher limit is none.
const UNLIMITED: u64 = 1 << 46;

/// Names what the user would have to raise.
pub struct SystemLimit;

impl fmt::Display for SystemLimit {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Some(Ceiling { bytes, source }) = Ceiling::lowest() else {
            return f.write_str("the system allows no more");
        };
        let (count, unit) = match bytes >> 20 {
            0 => (bytes >> 10, 'K'),
            megabytes if megabytes % 1024 == 0 => (bytes >> 30, 'G'),
            megabytes => (megabytes, 'M'),
        };
        write!(f, "{source} sets the limit, now {count}{unit}")
    }
}

/// A cgroup refuses nothing, but kills what passes its limit, so it has to be asked. An eighth is
/// left to the kernel and to other processes.
pub fn cgroup_admits(bytes: usize) -> bool {
    cgroup().is_none_or(|limit| {
        resident().unwrap_or(0).saturating_add(bytes as u64) <= limit - limit / 8
    })
}

fn cgroup() -> Option<u64> {
    static LIMIT: OnceLock<Option<u64>> = OnceLock::new();
    *LIMIT.get_or_init(|| cgroup_limit(Path::new("/")))
}

/// The lowest limit of this process's group and those above it, in a file system at `root`.
fn cgroup_limit(root: &Path) -> Option<u64> {
    let groups = fs::read_to_string(root.join("proc/self/cgroup")).ok()?;
    let group_of = |controller: &str| {
        let mut entries =
            groups.lines().filter_map(|line| line.split_once(':')?.1.split_once(":/"));
        entries.find(|(names, _)| names.split(',').any(|name| name == controller)).map(|it| it.1)
    };
    let (mount, group, file) = match group_of("memory") {
        Some(group) => ("sys/fs/cgroup/memory", group, "memory.limit_in_bytes"),
        None => ("sys/fs/cgroup", group_of("")?, "memory.max"),
    };
    let texts = Path::new(group)
        .ancestors()
        .flat_map(|group| fs::read_to_string(root.join(mount).join(group).join(file)));
    texts.flat_map(|text| text.trim().parse()).filter(|&limit| limit < UNLIMITED).min()
}

/// The memory that the process holds, less the pages of files. An allocator may call this.
fn resident() -> Option<u64> {
    let mut buffer = [0; 4096];
    let length = File::open("/proc/self/status").ok()?.read(&mut buffer).ok()?;
    let mut lines = buffer[..length].split(|&byte| byte == b'\n');
    let text = str::from_utf8(lines.find_map(|line| line.strip_prefix(b"RssAnon:"))?).ok()?;
    text.split_whitespace().next()?.parse().ok().map(|kilobytes: u64| kilobytes << 10)
}

#[cfg(test)]
mod tests {
    use std::fs;

    #[test]
    fn the_limit_is_the_lowest_on_the_way_up_the_hierarchy_that_governs_memory() {
        let root = tempfile::tempdir().unwrap();
        let write = |name: &str, text: &str| {
            let path = root.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, format!("{text}\n")).unwrap();
        };
        assert_eq!(super::cgroup_limit(root.path()), None);
        write("sys/fs/cgroup/a/memory.max", "900");
        write("sys/fs/cgroup/a/b/memory.max", "700");
        write("sys/fs/cgroup/a/b/c/memory.max", "max");
        write("sys/fs/cgroup/memory/memory.limit_in_bytes", "500");
        write("sys/fs/cgroup/memory/x:y/memory.limit_in_bytes", "300");
        write("sys/fs/cgroup/memory/x:y/z/memory.limit_in_bytes", "9223372036854771712");
        for (groups, limit) in [
            ("0::/a/b/c", Some(700)),
            ("3:cpu:/x:y\n0::/a", Some(900)),
            ("0::/", None),
            ("0::/a\n4:cpu,memory:/x:y/z", Some(300)),
            ("4:memory:/docker/1f", Some(500)),
            ("nonsense", None),
        ] {
            write("proc/self/cgroup", groups);
            assert_eq!(super::cgroup_limit(root.path()), limit, "{groups}");
        }
    }
}
