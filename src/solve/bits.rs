//! Sets of patterns, one bit each, in slices of words.

use std::iter;

/// The set of `members`, in `words` words.
pub fn collect(words: usize, members: impl IntoIterator<Item = usize>) -> Vec<u64> {
    let mut set = vec![0; words];
    for member in members {
        insert(&mut set, member);
    }
    set
}

#[inline(always)]
pub fn insert(set: &mut [u64], member: usize) {
    set[member / 64] |= 1 << (member % 64);
}

#[inline(always)]
pub fn remove(set: &mut [u64], member: usize) {
    set[member / 64] &= !(1 << (member % 64));
}

/// Removes from `set` whatever is not in `other`.
#[inline(always)]
pub fn intersect(set: &mut [u64], other: &[u64]) {
    for (word, other_word) in set.iter_mut().zip(other) {
        *word &= other_word;
    }
}

/// Adds to `set` whatever is in `other`.
#[inline(always)]
pub fn unite(set: &mut [u64], other: &[u64]) {
    for (word, other_word) in set.iter_mut().zip(other) {
        *word |= other_word;
    }
}

/// Removes from `set` whatever is in `other`.
#[inline(always)]
pub fn subtract(set: &mut [u64], other: &[u64]) {
    for (word, other_word) in set.iter_mut().zip(other) {
        *word &= !other_word;
    }
}

#[inline(always)]
pub fn contains(set: &[u64], member: usize) -> bool {
    (set[member / 64] >> (member % 64)) & 1 == 1
}

#[inline(always)]
pub fn count(set: &[u64]) -> usize {
    set.iter().map(|word| word.count_ones() as usize).sum()
}

/// Reads every word, so that the kernels get no branch from it.
#[inline(always)]
pub fn is_empty(set: &[u64]) -> bool {
    let mut any = 0;
    for word in set {
        any |= word;
    }
    any == 0
}

/// Whether the sets have a member in common. Like `is_empty`, it reads every word.
#[inline(always)]
pub fn overlap(set: &[u64], other: &[u64]) -> bool {
    let mut common = 0;
    for (word, other_word) in set.iter().zip(other) {
        common |= word & other_word;
    }
    common != 0
}

/// Whether `other` has every member of `set`. It too reads every word.
#[inline(always)]
pub fn is_subset(set: &[u64], other: &[u64]) -> bool {
    let mut extra = 0;
    for (word, other_word) in set.iter().zip(other) {
        extra |= word & !other_word;
    }
    extra == 0
}

/// The only member, if there is exactly one.
#[inline]
pub fn single(set: &[u64]) -> Option<usize> {
    let mut members = members(set);
    let first = members.next()?;
    let second = members.next();
    second.is_none().then_some(first)
}

/// The members, in rising order.
#[inline(always)]
pub fn members(set: &[u64]) -> impl Iterator<Item = usize> {
    let mut words_read = 0;
    // The members of the last word read that are still to come.
    let mut rest = 0u64;
    iter::from_fn(move || {
        while rest == 0 {
            rest = *set.get(words_read)?;
            words_read += 1;
        }
        let bit = rest.trailing_zeros() as usize;
        rest = without_lowest_one(rest);
        Some((words_read - 1) * 64 + bit)
    })
}

/// As `members`, but with no branch for each word, which is quicker for a few members in a few
/// words.
#[inline(always)]
pub fn members_of_few<const W: usize>(set: &[u64; W]) -> impl Iterator<Item = usize> {
    let mut rests = *set;
    let mut occupied = 0u64;
    for (index, &word) in set.iter().enumerate() {
        occupied |= u64::from(word != 0) << index;
    }
    iter::from_fn(move || {
        if occupied == 0 {
            return None;
        }
        let index = if W == 1 {
            0
        } else {
            occupied.trailing_zeros() as usize
        };
        let word = rests[index];
        rests[index] = without_lowest_one(word);
        occupied ^= u64::from(rests[index] == 0) << index;
        Some(index * 64 + word.trailing_zeros() as usize)
    })
}

/// The positions of the ones in a single word, in rising order.
#[inline(always)]
pub fn ones(mut word: u64) -> impl Iterator<Item = usize> {
    iter::from_fn(move || {
        if word == 0 {
            return None;
        }
        let bit = word.trailing_zeros() as usize;
        word = without_lowest_one(word);
        Some(bit)
    })
}

/// Zero stays zero.
#[inline(always)]
pub fn without_lowest_one(word: u64) -> u64 {
    word & word.wrapping_sub(1)
}
