//! The memory that Linux would let this process have: the machine's, or less under a cgroup's limit.
//!
//! Slurm, systemd and containers set a limit on some group above the process's own, so every group up
//! to the root is asked. The page cache counts as free, since it gives way.

use std::fs;
use std::path::{Path, PathBuf};

/// The memory that is free or can be freed, within every limit on the process. `None` except on Linux.
pub fn free_memory() -> Option<u64> {
    free_memory_under(Path::new("/"))
}

fn free_memory_under(root: &Path) -> Option<u64> {
    let machine = number_after("MemAvailable:", &text_of(&root.join("proc/meminfo")));
    let mut figures = Vec::from_iter(machine.map(|kibibytes| kibibytes.saturating_mul(1024)));
    let memberships = text_of(&root.join("proc/self/cgroup"));
    for line in text_of(&root.join("proc/self/mountinfo")).lines() {
        if let Some(mount) = Mount::parse(line)
            && let Some(own_group) = mount.own_group(&memberships)
        {
            let top = root.join(mount.point.trim_start_matches('/'));
            for group in own_group.ancestors() {
                figures.extend(mount.version.room_in(&top.join(group)));
            }
        }
    }
    figures.into_iter().min()
}

#[derive(Clone, Copy)]
enum Version {
    One,
    Two,
}

impl Version {
    /// A group's limit, less what it holds that cannot be dropped. `None` if it has no limit.
    fn room_in(self, group: &Path) -> Option<u64> {
        let statistics = text_of(&group.join("memory.stat"));
        let statistic = |key| number_after(key, &statistics);
        // "No limit" is a huge number in version 1, and a word in version 2.
        let setting = |file| text_of(&group.join(file)).trim().parse().ok();
        let (limits, held) = match self {
            // The second figure covers groups above those that a container can see.
            Self::One => (
                [setting("memory.limit_in_bytes"), statistic("hierarchical_memory_limit")],
                [statistic("total_rss"), statistic("total_shmem")],
            ),
            // Past `memory.high` a process is not killed, but nearly stopped.
            Self::Two => ([setting("memory.max"), setting("memory.high")], [statistic("anon"), statistic("shmem")]),
        };
        let limit: u64 = limits.into_iter().flatten().min()?;
        Some(limit.saturating_sub(held.into_iter().flatten().sum()))
    }
}

/// A hierarchy of groups that may limit memory.
struct Mount {
    version: Version,
    /// The group that is seen at `point`. In a container it is often the container's own.
    top_group: String,
    point: String,
}

impl Mount {
    /// Reads a line of `/proc/self/mountinfo`, which proc(5) describes.
    fn parse(line: &str) -> Option<Self> {
        let (mount, file_system) = line.split_once(" - ")?;
        let version = match file_system.split(' ').collect::<Vec<_>>()[..] {
            ["cgroup2", ..] => Version::Two,
            ["cgroup", _, options] if lists_memory(options) => Version::One,
            _ => return None,
        };
        let mut paths = mount.split(' ').skip(3).map(unescaped);
        Some(Self { version, top_group: paths.next()?, point: paths.next()? })
    }

    /// The process's group, as a path from the mount's point. `memberships` is `/proc/self/cgroup`.
    fn own_group(&self, memberships: &str) -> Option<PathBuf> {
        for line in memberships.lines() {
            let [_, controllers, group] = line.splitn(3, ':').collect::<Vec<_>>()[..] else { continue };
            let is_of_this_hierarchy = match self.version {
                Version::One => lists_memory(controllers),
                Version::Two => controllers.is_empty(),
            };
            if is_of_this_hierarchy {
                let below_top = Path::new(group).strip_prefix(&self.top_group).ok()?;
                return (!below_top.starts_with("..")).then(|| below_top.to_owned());
            }
        }
        None
    }
}

fn lists_memory(controllers: &str) -> bool {
    controllers.split(',').any(|controller| controller == "memory")
}

/// A path of `mountinfo`, which writes four characters in octal.
fn unescaped(path: &str) -> String {
    path.replace("\\040", " ").replace("\\011", "\t").replace("\\012", "\n").replace("\\134", "\\")
}

/// Empty if the file cannot be read.
fn text_of(path: &Path) -> String {
    String::from_utf8_lossy(&fs::read(path).unwrap_or_default()).into_owned()
}

/// The number on the line that starts with the word `key`.
fn number_after(key: &str, text: &str) -> Option<u64> {
    for line in text.lines() {
        let mut words = line.split_whitespace();
        if words.next() == Some(key) {
            return words.next()?.parse().ok();
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    const NO_LIMIT: &str = "9223372036854771712";

    /// The free memory of a machine with 1,024,000 bytes available, and these files.
    fn free_with(cgroup: &str, mounts: &str, files: &[(&str, &str)]) -> Option<u64> {
        let root = tempfile::tempdir().unwrap();
        let machine = [
            ("proc/meminfo", "MemTotal: 9000 kB\nMemAvailable:    1000 kB\n"),
            ("proc/self/cgroup", cgroup),
            ("proc/self/mountinfo", mounts),
        ];
        for (name, text) in machine.iter().chain(files) {
            let path = root.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
        free_memory_under(root.path())
    }

    #[test]
    fn version_two_takes_the_least_room_up_the_hierarchy() {
        let mounts = "22 1 8:1 / / rw - ext4 /dev/sda1 rw\n30 22 0:26 / /cg rw shared:4 - cgroup2 cgroup2 rw\n";
        let free = |files: &[_]| free_with("0::/slurm/job_7/step_0/task_0\n", mounts, files);
        let task = ("cg/slurm/job_7/step_0/task_0/memory.max", "max\n");
        let step = ("cg/slurm/job_7/step_0/memory.max", "8000\n");
        let job = ("cg/slurm/job_7/memory.max", "9000\n");
        assert_eq!(free(&[task, ("cg/other/memory.max", "1\n")]), Some(1_024_000));
        assert_eq!(free(&[task, step, job]), Some(8000));
        assert_eq!(free(&[task, step, job, ("cg/slurm/job_7/memory.high", "7000\n")]), Some(7000));
        let held = ("cg/slurm/job_7/memory.stat", "anon_thp 1\nanon 2000\nfile 6000\nshmem 500\n");
        assert_eq!(free(&[task, step, job, held]), Some(6500));
    }

    #[test]
    fn version_one_is_found_among_other_controllers() {
        let cgroup = "5:cpu,cpuacct:/other\n4:memory:/slurm/uid_1/job_7\n0::/\n";
        let mounts = "31 22 0:27 / /cpu rw - cgroup cgroup rw,cpu,cpuacct\n\
                      32 22 0:28 / /my\\040memory rw - cgroup cgroup rw,memory\n\
                      33 22 0:29 / /unified rw - cgroup2 cgroup2 rw\n";
        let files = [
            ("cpu/other/memory.limit_in_bytes", "1"),
            ("my memory/memory.limit_in_bytes", NO_LIMIT),
            ("my memory/slurm/uid_1/memory.limit_in_bytes", "5000"),
            ("my memory/slurm/uid_1/memory.stat", "rss 1\ntotal_cache 3000\ntotal_rss 1000\n"),
            ("my memory/slurm/uid_1/job_7/memory.limit_in_bytes", NO_LIMIT),
        ];
        assert_eq!(free_with(cgroup, mounts, &files), Some(4000));
    }

    #[test]
    fn a_container_sees_its_own_group_at_the_top() {
        let mounts = "32 22 0:28 /docker/ab /cg rw - cgroup cgroup rw,memory\n";
        let files = [("cg/memory.limit_in_bytes", NO_LIMIT), ("cg/memory.stat", "hierarchical_memory_limit 3000\n")];
        assert_eq!(free_with("4:memory:/docker/ab\n", mounts, &files), Some(3000));
        assert_eq!(free_with("4:memory:/elsewhere\n", mounts, &files), Some(1_024_000));
        assert_eq!(free_memory_under(Path::new("no such folder")), None);
    }
}
