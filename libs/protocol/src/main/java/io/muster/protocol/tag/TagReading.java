package io.muster.protocol.tag;

/** What a Software Inventory Evidence Record turned out to be. */
public sealed interface TagReading permits Tag, OpaqueRecord {}
