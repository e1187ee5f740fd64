//! The propagation loop that is shared by the kernels whose domains have a fixed width. It is
//! compiled once for each width, `W`, counted in 64-bit words.

use std::array;

use super::propagate::GROUP_SIZE;
use crate::grid::Neighbours;
use crate::solve::bits;
use crate::solve::contradiction::EmptyDomain;
use crate::solve::trail::{QUEUED, Trail};

/// The patterns that a domain allows as neighbours, with one bit set for each offset of a group of
/// four offsets.
pub type Supports<const W: usize> = [[u64; W]; GROUP_SIZE];

// `revise_all` adds the `QUEUED` flag to the trail's length to count one entry, so the flag must
// equal 1.
const _: () = assert!(QUEUED == 1);

/// Propagates from the queued nodes until none is left, a domain is empty, or the trail says to
/// pause. `is_revised` gets a node's present and logged domains, and says whether to narrow the
/// node's neighbours. `find_supports` gets a domain and the index of a group of offsets, and
/// returns the patterns that the domain allows at those offsets.
///
/// Whether a neighbour changes is close to a coin toss, so nothing here branches on it: the domain
/// and the trail entry are always written, and the trail grows by zero or one. A missing neighbour
/// needs no branch either, since it is the empty node after the last, which has nothing to lose.
#[inline(always)]
pub fn revise_all<const W: usize>(
    domains: &mut [u64],
    trail: &mut Trail,
    neighbours: &Neighbours,
    group_count: usize,
    mut is_revised: impl FnMut(&[u64; W], &[u64; W]) -> bool,
    find_supports: impl Fn(&[u64; W], usize) -> Supports<W>,
) -> Result<(), EmptyDomain> {
    let (domains, _) = domains.as_chunks_mut::<W>();
    let max_entries_per_revision = GROUP_SIZE * group_count;

    // The inner loop works on slices of the trail, and returns to the outer loop when the trail
    // must grow.
    let pause_at = trail.pause_at;
    while trail.has_work() {
        trail.reserve(max_entries_per_revision);
        let mut head = trail.head;
        let mut len = trail.len;
        // Slices that share an index are cut to the same length, so that one bounds check covers
        // both.
        let (logged_domains, _) = trail.before.as_chunks_mut::<W>();
        let flags = &mut trail.flags[..domains.len()];
        let logged_nodes = &mut trail.nodes[..logged_domains.len()];

        while head < len.min(pause_at) && len + max_entries_per_revision <= logged_nodes.len() {
            let node = logged_nodes[head] as usize;
            let domain = domains[node];
            if bits::is_empty(&domain) {
                trail.head = head;
                trail.len = len;
                return Err(EmptyDomain { node });
            }
            let is_revised = is_revised(&domain, &logged_domains[head]);
            head += 1;
            flags[node] = 0;
            if !is_revised {
                continue;
            }

            for group in 0..group_count {
                let supports = find_supports(&domain, group);
                let group_neighbours = neighbours.group(node, group);
                for lane in 0..GROUP_SIZE {
                    let neighbour = group_neighbours[lane] as usize;
                    let support = &supports[lane];

                    let old_domain = domains[neighbour];
                    let has_changed = has_unsupported(&old_domain, support);
                    domains[neighbour] = intersection(&old_domain, support);

                    logged_nodes[len] = neighbour as u32;
                    logged_domains[len] = old_domain;

                    let old_flags = flags[neighbour];
                    let queued = QUEUED * u8::from(has_changed);
                    flags[neighbour] = old_flags | queued;
                    let newly_queued = queued & !old_flags;
                    len += usize::from(newly_queued);
                }
            }
        }
        trail.head = head;
        trail.len = len;
    }
    Ok(())
}

#[inline(always)]
fn has_unsupported<const W: usize>(domain: &[u64; W], support: &[u64; W]) -> bool {
    let mut unsupported = 0;
    for index in 0..W {
        unsupported |= domain[index] & !support[index];
    }
    unsupported != 0
}

#[inline(always)]
fn intersection<const W: usize>(domain: &[u64; W], support: &[u64; W]) -> [u64; W] {
    array::from_fn(|index| domain[index] & support[index])
}
