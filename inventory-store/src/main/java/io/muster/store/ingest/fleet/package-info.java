/** Reads the whole fleet for judging. */
@NullMarked
package io.muster.store.ingest.fleet;

import org.jspecify.annotations.NullMarked;
