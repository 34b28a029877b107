/** Drops what is past its time. */
@NullMarked
package io.muster.store.retention;

import org.jspecify.annotations.NullMarked;
