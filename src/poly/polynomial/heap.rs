//! The sums of two descending lists of keys, in descending order.
//!
//! This is the chained heap of Monagan and Pearce. A pair enters the heap only when both its upper
//! and its left neighbour in the table of sums have left it, and pairs with equal sums share a
//! node, so the heap stays small.

use super::keys::Key;

const END: usize = usize::MAX;

#[derive(Clone, Copy)]
struct Row {
    /// The number of this row's pairs that have left the heap.
    done: usize,
    /// While the row is in the heap: the next row of its node, or `END`.
    link: usize,
    queued: bool,
}

/// Goes through the pairs (row, column) by descending sum of keys. The columns are passed to each
/// call, since a quotient or a power supplies them as it goes.
pub(super) struct PairHeap<'a, K> {
    row_keys: &'a [K],
    rows: Vec<Row>,
    /// A binary heap of sums, each with the first row of its chain.
    nodes: Vec<(K, usize)>,
    popped: Vec<(usize, usize)>,
}

impl<'a, K: Key> PairHeap<'a, K> {
    /// Starts with the largest sum, or with the largest that is below `ceiling`.
    pub fn new(row_keys: &'a [K], columns: &[K], ceiling: Option<&K>) -> Self {
        let skipped = |row: &K| {
            ceiling.map_or(0, |ceiling| columns.partition_point(|key| row.plus(key) >= *ceiling))
        };
        let rows = row_keys.iter().map(|key| Row { done: skipped(key), link: END, queued: false });
        let room = row_keys.len();
        let (nodes, popped) = (Vec::with_capacity(room), Vec::with_capacity(room));
        let mut heap = Self { row_keys, rows: rows.collect(), nodes, popped };
        (0..room).for_each(|row| heap.offer(row, columns));
        heap
    }

    /// Takes note of a new last column.
    pub fn extend(&mut self, columns: &[K]) {
        self.offer(0, columns);
    }

    /// The largest sum that is left.
    pub fn peek(&self) -> Option<&K> {
        self.nodes.first().map(|(sum, _)| sum)
    }

    /// Removes the pairs with this sum, than which none is larger.
    pub fn pop(&mut self, sum: &K, columns: &[K]) -> &[(usize, usize)] {
        self.popped.clear();
        while self.peek() == Some(sum) {
            let mut index = self.remove_top();
            while let Some(row) = self.rows.get_mut(index) {
                self.popped.push((index, row.done));
                row.done += 1;
                row.queued = false;
                index = row.link;
            }
        }
        for place in 0..self.popped.len() {
            let (row, _) = self.popped[place];
            self.offer(row + 1, columns);
            self.offer(row, columns);
        }
        &self.popped
    }

    /// Queues the next pair of a row if its turn has come.
    #[inline]
    fn offer(&mut self, index: usize, columns: &[K]) {
        let Some(&Row { done, queued: false, .. }) = self.rows.get(index) else { return };
        if done < columns.len() && (index == 0 || self.rows[index - 1].done > done) {
            let link = self.insert(self.row_keys[index].plus(&columns[done]), index);
            self.rows[index] = Row { done, link, queued: true };
        }
    }

    /// Puts a row at the head of a chain, and returns the rest of that chain.
    #[inline]
    fn insert(&mut self, sum: K, row: usize) -> usize {
        let mut place = self.nodes.len();
        while place > 0 {
            let parent = (place - 1) / 2;
            let (key, head) = &mut self.nodes[parent];
            if *key == sum {
                return std::mem::replace(head, row);
            } else if *key > sum {
                break;
            }
            place = parent;
        }
        self.nodes.push((sum, row));
        let mut child = self.nodes.len() - 1;
        while child > place {
            self.nodes.swap(child, (child - 1) / 2);
            child = (child - 1) / 2;
        }
        END
    }

    /// Removes the root and returns the head of its chain.
    #[inline]
    fn remove_top(&mut self) -> usize {
        let (_, head) = self.nodes.swap_remove(0);
        let nodes = self.nodes.as_mut_slice();
        let (mut parent, mut child) = (0, 1);
        while child < nodes.len() {
            child += usize::from(child + 1 < nodes.len() && nodes[child + 1].0 > nodes[child].0);
            if nodes[parent].0 >= nodes[child].0 {
                break;
            }
            nodes.swap(parent, child);
            (parent, child) = (child, 2 * child + 1);
        }
        head
    }
}
