//! Canonical Huffman codes, as Deflate uses them.

/// The bits of a code word, with the first in the lowest place.
#[derive(Clone, Copy, Default)]
pub(super) struct Code {
    pub bits: u16,
    /// The number of bits, or 0 for a symbol that is not used.
    pub length: u8,
}

/// Returns a code word of at most `max_length` bits for each symbol whose count is not zero.
pub(super) fn codes_for<const N: usize>(counts: &[u32; N], max_length: u8) -> [Code; N] {
    let mut symbols: Vec<usize> = (0..N).filter(|&symbol| counts[symbol] > 0).collect();
    // A complete code has at least two words.
    for spare in [0, 1] {
        if symbols.len() < 2 && !symbols.contains(&spare) {
            symbols.push(spare);
        }
    }
    symbols.sort_unstable_by_key(|&symbol| (counts[symbol], symbol));
    let mut weights: Vec<u32> = symbols.iter().map(|&symbol| counts[symbol].max(1)).collect();
    let mut depths = leaf_depths(&weights);
    while depths.iter().any(|&depth| depth > max_length) {
        // Weights that are closer together give a flatter tree.
        for weight in &mut weights {
            *weight = weight.div_ceil(2);
        }
        depths = leaf_depths(&weights);
    }

    let mut codes = [Code::default(); N];
    let mut length_counts = [0u32; u16::BITS as usize];
    for (&symbol, &depth) in symbols.iter().zip(&depths) {
        codes[symbol].length = depth;
        length_counts[usize::from(depth)] += 1;
    }
    let mut next_words = [0u32; u16::BITS as usize];
    for length in 1..next_words.len() {
        next_words[length] = (next_words[length - 1] + length_counts[length - 1]) << 1;
    }
    for code in codes.iter_mut().filter(|code| code.length > 0) {
        let word = &mut next_words[usize::from(code.length)];
        code.bits = (word.reverse_bits() >> (u32::BITS - u32::from(code.length))) as u16;
        *word += 1;
    }
    codes
}

/// Returns the depth of each leaf of the Huffman tree for two or more weights in ascending order.
fn leaf_depths(leaf_weights: &[u32]) -> Vec<u8> {
    let leaf_count = leaf_weights.len();
    let node_count = 2 * leaf_count - 1;
    // The branches follow the leaves. They are made in ascending order too, so the lightest node
    // without a parent is always the next leaf or the next branch.
    let mut weights = leaf_weights.to_vec();
    let mut parents = vec![0; node_count];
    let mut next_leaf = 0;
    let mut next_branch = leaf_count;
    for branch in leaf_count..node_count {
        let mut weight = 0;
        for _ in 0..2 {
            let takes_leaf = next_leaf < leaf_count
                && (next_branch == branch || weights[next_leaf] <= weights[next_branch]);
            let next = if takes_leaf { &mut next_leaf } else { &mut next_branch };
            parents[*next] = branch;
            weight += weights[*next];
            *next += 1;
        }
        weights.push(weight);
    }
    let mut depths = vec![0; node_count];
    for node in (0..node_count - 1).rev() {
        depths[node] = depths[parents[node]] + 1;
    }
    depths.truncate(leaf_count);
    depths
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_code_is_complete_and_within_its_maximum_length() {
        let doubling: [u32; 24] = std::array::from_fn(|symbol| 1 << symbol);
        for max_length in [7, 15] {
            let codes = codes_for(&doubling, max_length);
            assert!(codes.iter().all(|code| (1..=max_length).contains(&code.length)));
            let used: u32 = codes.iter().map(|code| 1 << (max_length - code.length)).sum();
            assert_eq!(used, 1 << max_length);
        }
        assert_eq!(codes_for(&[0, 0, 5], 15).map(|code| code.length), [1, 0, 1]);
    }
}
