package io.muster.runtime.internal.kafka;

/** A decoded record. For a value that came in parts, the offset is that of the last one. */
public record Message<T>(String key, T value, int partition, long offset) {}
