//! Sorting that is compiled only once.
//!
//! The standard library's sorts are large, and are compiled afresh for every closure that they are
//! given. Code that is not on a hot path uses this module's sorts instead, which saves a tenth of
//! the time that this crate takes to compile. Every sort in this module is stable.

use std::cmp::Ordering;

/// Sorts `indices`, which stand for items that lie elsewhere.
pub fn sort_indices(indices: &mut [usize], compare: &dyn Fn(usize, usize) -> Ordering) {
    indices.sort_by(|&a, &b| compare(a, b));
}

pub fn sort_by<T>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering) {
    let mut sources: Vec<usize> = (0..items.len()).collect();
    sort_indices(&mut sources, &|a, b| compare(&items[a], &items[b]));

    // Each place takes the item from its source. Following the sources leads round a cycle.
    for start in 0..items.len() {
        let mut place = start;
        while sources[place] != start {
            let source = sources[place];
            items.swap(place, source);
            sources[place] = place;
            place = source;
        }
        sources[place] = place;
    }
}

pub fn sort_by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    sort_by(items, |a, b| key(a).cmp(&key(b)));
}

pub fn sort<T: Ord>(items: &mut [T]) {
    sort_by(items, T::cmp);
}

#[cfg(test)]
mod tests {
    use crate::solve::Random;

    #[test]
    fn it_agrees_with_the_standard_stable_sort() {
        let mut random = Random::new(1);
        for length in 0..60 {
            let mut items: Vec<[usize; 2]> = (0..length).map(|it| [random.below(9), it]).collect();
            let mut expected = items.clone();
            expected.sort_by_key(|item| item[0]);
            super::sort_by_key(&mut items, |item| item[0]);
            assert_eq!(items, expected);
        }
    }
}
