//! The one growable container: a `Vec` with `alloc`, and an array of `N` without.

use core::ops::{Deref, DerefMut};

#[cfg(feature = "alloc")]
type Items<T, const N: usize> = alloc::vec::Vec<T>;
#[cfg(not(feature = "alloc"))]
type Items<T, const N: usize> = arrayvec::ArrayVec<T, N>;

/// What `FPS_STORE_SCALE` held at build time: a factor on every fixed capacity.
pub const SCALE: usize = match option_env!("FPS_STORE_SCALE") {
    None => 1,
    Some(text) => match usize::from_str_radix(text, 10) {
        Ok(scale @ 1..=4096) => scale,
        _ => panic!("FPS_STORE_SCALE must be a whole number from 1 to 4096"),
    },
};

/// A stack whose `push` may fail.
#[derive(Clone, Debug)]
pub struct Buffer<T, const N: usize>(Items<T, N>);

impl<T, const N: usize> Buffer<T, N> {
    /// With an allocator, a limit all the same, so that no analysis exhausts memory.
    pub const CAPACITY: usize = if cfg!(feature = "alloc") { 1 << 23 } else { N };

    #[inline(always)]
    pub fn new() -> Self {
        Self(Items::<T, N>::new())
    }

    #[inline(always)]
    pub fn room(&self) -> usize {
        Self::CAPACITY - self.0.len()
    }

    /// False, and nothing happens, if the buffer is full.
    #[must_use]
    #[inline(always)]
    pub fn push(&mut self, item: T) -> bool {
        let fits = self.0.len() < Self::CAPACITY;
        if fits {
            self.0.push(item);
        }
        fits
    }

    /// Appends copies of `item` until there are `len` items, or no room.
    #[inline(always)]
    pub fn grow(&mut self, len: usize, item: T)
    where
        T: Copy,
    {
        let missing = len.min(Self::CAPACITY).saturating_sub(self.0.len());
        self.0.extend(core::iter::repeat_n(item, missing));
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<T> {
        self.0.pop()
    }

    #[inline(always)]
    pub fn truncate(&mut self, len: usize) {
        self.0.truncate(len);
    }

    /// Of the items in `start..end`, keeps those that `keep` accepts, and returns how many they are.
    pub fn retain_within(&mut self, start: usize, end: usize, mut keep: impl FnMut(&mut T) -> bool) -> usize {
        let mut next = start;
        for index in start..end {
            if keep(&mut self.0[index]) {
                self.0.swap(next, index);
                next += 1;
            }
        }
        self.0.drain(next..end);
        next - start
    }
}

impl<T, const N: usize> Deref for Buffer<T, N> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T, const N: usize> DerefMut for Buffer<T, N> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.0
    }
}
