//! Sets of patterns, one bit each, in slices of words.

/// The set of `members`, in `words` words.
pub fn collect(words: usize, members: impl IntoIterator<Item = usize>) -> Vec<u64> {
    let mut set = vec![0; words];
    members
        .into_iter()
        .for_each(|member| set[member / 64] |= 1 << (member % 64));
    set
}

#[inline(always)]
pub fn contains(set: &[u64], member: usize) -> bool {
    set[member / 64] >> (member % 64) & 1 == 1
}

#[inline(always)]
pub fn count(set: &[u64]) -> usize {
    set.iter().map(|word| word.count_ones() as usize).sum()
}

#[inline(always)]
pub fn is_empty(set: &[u64]) -> bool {
    set.iter().fold(0, |any, word| any | word) == 0
}

/// The only member, if there is exactly one.
#[inline]
pub fn single(set: &[u64]) -> Option<usize> {
    let mut members = members(set);
    members.next().filter(|_| members.next().is_none())
}

/// The members, in rising order.
#[inline(always)]
pub fn members(set: &[u64]) -> impl Iterator<Item = usize> {
    let (mut next, mut rest) = (0, 0u64);
    std::iter::from_fn(move || {
        while rest == 0 {
            rest = *set.get(next)?;
            next += 1;
        }
        let bit = rest.trailing_zeros() as usize;
        rest &= rest - 1;
        Some((next - 1) * 64 + bit)
    })
}

/// The positions of the ones in a single word, in rising order.
#[inline(always)]
pub fn ones(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros() as usize)?;
        word &= word - 1;
        Some(bit)
    })
}
