//! Disjoint sets.

#[derive(Clone, Debug)]
pub(crate) struct UnionFind {
    /// A member's parent or, for a representative, minus the size of its set.
    links: Vec<i32>,
}

impl UnionFind {
    pub(crate) fn new(count: usize) -> Self {
        Self { links: vec![-1; count] }
    }

    #[inline]
    pub(crate) fn find(&mut self, mut member: u32) -> u32 {
        loop {
            let parent = self.links[member as usize];
            if parent < 0 {
                return member;
            }
            let grandparent = self.links[parent as usize];
            if grandparent < 0 {
                return parent as u32;
            }
            self.links[member as usize] = grandparent;
            member = grandparent as u32;
        }
    }

    /// Joins two sets, and says whether they were apart.
    #[inline]
    pub(crate) fn union(&mut self, a: u32, b: u32) -> bool {
        let (a, b) = (self.find(a) as usize, self.find(b) as usize);
        if a == b {
            return false;
        }
        let (large, small) = if self.links[a] <= self.links[b] { (a, b) } else { (b, a) };
        self.links[large] += self.links[small];
        self.links[small] = large as i32;
        true
    }
}
