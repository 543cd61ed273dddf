//! What `mpirun` and `srun` tell a process about the others that they have started.

/// Whether this is one of several ranks of MPI.
pub fn is_one_of_several() -> bool {
    let variable = |name: &str| std::env::var(name).ok();
    first_number(&["OMPI_COMM_WORLD_SIZE", "PMI_SIZE"], &variable).is_some_and(|count| count > 1)
}

/// How many processes were started on this machine, given the environment's variables.
pub fn local_processes(variable: impl Fn(&str) -> Option<String>) -> usize {
    let by_mpi = ["OMPI_COMM_WORLD_LOCAL_SIZE", "MPI_LOCALNRANKS", "MV2_COMM_WORLD_LOCAL_SIZE", "PMI_LOCAL_SIZE"];
    // Only `srun` sets this variable. A batch script's one process has all of its job's memory.
    let by_slurm = || tasks_on(first_number(&["SLURM_NODEID"], &variable)?, &variable("SLURM_STEP_TASKS_PER_NODE")?);
    first_number(&by_mpi, &variable).or_else(by_slurm).unwrap_or(1).max(1)
}

fn first_number(names: &[&str], variable: &impl Fn(&str) -> Option<String>) -> Option<usize> {
    names.iter().find_map(|name| variable(name)?.parse().ok())
}

/// A node's count in a list such as `4(x3),2`, which gives three nodes four tasks each and the next two.
fn tasks_on(node: usize, list: &str) -> Option<usize> {
    let mut nodes = 0usize;
    for run in list.split(',') {
        let (tasks, repeats) = run.trim_end_matches(')').split_once("(x").unwrap_or((run, "1"));
        nodes = nodes.checked_add(repeats.parse().ok()?)?;
        if node < nodes {
            return tasks.parse().ok();
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::local_processes;

    fn with(variables: &[(&str, &str)]) -> usize {
        local_processes(|name| variables.iter().find(|(key, _)| *key == name).map(|(_, value)| value.to_string()))
    }

    #[test]
    fn each_launcher_says_how_many_share_the_machine() {
        let tasks = ("SLURM_STEP_TASKS_PER_NODE", "4(x3),2,8(x2)");
        let on_node = |node| with(&[tasks, ("SLURM_NODEID", node)]);
        assert_eq!(["0", "2", "3", "5", "6"].map(on_node), [4, 4, 2, 8, 1]);
        assert_eq!(with(&[tasks, ("SLURM_NODEID", "0"), ("OMPI_COMM_WORLD_LOCAL_SIZE", "16")]), 16);
        assert_eq!(with(&[("MPI_LOCALNRANKS", "3")]), 3);
        assert_eq!(with(&[("SLURM_TASKS_PER_NODE", "4"), ("SLURM_NODEID", "0")]), 1);
    }
}
