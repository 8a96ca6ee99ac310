//! The paths that several threads work on, each with a copy of its own.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use super::{AgentId, Path};
use crate::search::lock;

/// The number of paths that have been committed. A copy that has nothing yet is at revision 0.
pub(super) type Revision = u64;

/// The latest path of each agent, and a record of recent changes.
pub(super) struct SharedPaths {
    log: Mutex<Log>,
    /// Written under the lock, read without it.
    revision: AtomicU64,
}

struct Log {
    paths: Vec<Path>,
    /// The agents of the latest paths, in a ring that holds as many as there are agents.
    recent: Vec<AgentId>,
}

impl Log {
    /// The agents whose paths were committed between two revisions, or all of them if that is too long ago.
    fn changed(&self, since: Revision, until: Revision) -> impl Iterator<Item = (AgentId, &Path)> {
        let agents = self.recent.len() as u64;
        let too_long_ago = until - since >= agents;
        (since..until.min(since + agents)).map(move |revision| {
            let index = (revision % agents) as usize;
            let agent = if too_long_ago { AgentId::new(index) } else { self.recent[index] };
            (agent, &self.paths[agent])
        })
    }
}

impl SharedPaths {
    pub fn new(paths: Vec<Path>) -> Self {
        let (revision, recent) = (AtomicU64::new(paths.len() as u64), AgentId::all(paths.len()).collect());
        Self { log: Mutex::new(Log { paths, recent }), revision }
    }

    pub fn into_paths(self) -> Vec<Path> {
        self.log.into_inner().unwrap_or_else(PoisonError::into_inner).paths
    }

    /// Commits new paths, unless one that was committed after revision `seen` `clashes` with them.
    pub fn commit<'p>(
        &self,
        changes: impl IntoIterator<Item = (AgentId, &'p Path)>,
        seen: Revision,
        clashes: impl Fn(AgentId, &Path) -> bool,
    ) -> bool {
        let mut log = lock(&self.log);
        let mut revision = self.revision.load(Relaxed);
        if log.changed(seen, revision).any(|(agent, path)| clashes(agent, path)) {
            return false;
        }
        for (agent, path) in changes {
            log.paths[agent].clone_from(path);
            let index = revision % log.recent.len() as u64;
            log.recent[index as usize] = agent;
            revision += 1;
        }
        self.revision.store(revision, Relaxed);
        true
    }
}

/// One thread's copy of the paths.
pub(super) struct Replica {
    pub paths: Vec<Path>,
    pub seen: Revision,
    /// Buffers for the paths that are replaced.
    former: Vec<(AgentId, Path)>,
}

impl Replica {
    /// A copy whose paths are all empty.
    pub fn new(agents: usize) -> Self {
        Self { paths: vec![Path::new(); agents], seen: 0, former: Vec::new() }
    }

    /// Takes over what has changed in `shared`. Returns each such agent with its former path and its new one.
    pub fn catch_up(
        &mut self,
        shared: &SharedPaths,
    ) -> impl Iterator<Item = (AgentId, &Path, &Path)> + Clone + use<'_> {
        let mut count = 0;
        if shared.revision.load(Relaxed) != self.seen {
            let log = lock(&shared.log);
            let since = std::mem::replace(&mut self.seen, shared.revision.load(Relaxed));
            for (agent, path) in log.changed(since, self.seen) {
                if *path != self.paths[agent] {
                    self.former.resize_with(self.former.len().max(count + 1), Default::default);
                    let (owner, buffer) = &mut self.former[count];
                    *owner = agent;
                    buffer.clone_from(path);
                    std::mem::swap(buffer, &mut self.paths[agent]);
                    count += 1;
                }
            }
        }
        self.former[..count].iter().map(|(agent, former)| (*agent, former, &self.paths[*agent]))
    }
}
