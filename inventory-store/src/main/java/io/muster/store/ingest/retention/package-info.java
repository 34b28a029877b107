/** Drops what is past its time. */
@NullMarked
package io.muster.store.ingest.retention;

import org.jspecify.annotations.NullMarked;
