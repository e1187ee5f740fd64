//! Bit sets of patterns. A set is a slice of 64-bit words, with one bit for each pattern.

use std::iter;

/// Returns a bit set that is `words` words long and holds `members`.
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

/// Returns whether the set has no members. It reads every word and never exits early, so that it
/// adds no branch to the propagation loops.
#[inline(always)]
pub fn is_empty(set: &[u64]) -> bool {
    let mut any = 0;
    for word in set {
        any |= word;
    }
    any == 0
}

/// Returns whether the two sets have a member in common. It reads every word, to avoid a branch.
#[inline(always)]
pub fn overlap(set: &[u64], other: &[u64]) -> bool {
    let mut common = 0;
    for (word, other_word) in set.iter().zip(other) {
        common |= word & other_word;
    }
    common != 0
}

/// Returns whether `other` has every member of `set`. It reads every word, to avoid a branch.
#[inline(always)]
pub fn is_subset(set: &[u64], other: &[u64]) -> bool {
    let mut extra = 0;
    for (word, other_word) in set.iter().zip(other) {
        extra |= word & !other_word;
    }
    extra == 0
}

/// Returns the set's only member, or `None` if it has none or several.
#[inline]
pub fn single(set: &[u64]) -> Option<usize> {
    let mut members = members(set);
    let first = members.next()?;
    let second = members.next();
    second.is_none().then_some(first)
}

/// Iterates over the members of the set, in ascending order.
#[inline(always)]
pub fn members(set: &[u64]) -> impl Iterator<Item = usize> {
    let mut words_read = 0;
    // `rest` holds the bits of the current word that have not been returned yet.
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

/// Iterates over the members of the set, in ascending order. Unlike `members`, it does not branch
/// on each word, which is quicker for a short set with few members.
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

/// Iterates over the positions of the set bits of `word`, lowest first.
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

/// Returns `word` with its lowest set bit cleared. Zero stays zero.
#[inline(always)]
pub fn without_lowest_one(word: u64) -> u64 {
    word & word.wrapping_sub(1)
}
