/// What a scan of an extract finds.
pub(super) enum Element<'a> {
    Node(i64),
    /// A way that has the tag asked for.
    Way {
        id: i64,
        nodes: &'a [i64],
    },
}
