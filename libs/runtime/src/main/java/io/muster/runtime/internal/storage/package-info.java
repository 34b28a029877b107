/** The form in which services keep values on disk. */
@NullMarked
package io.muster.runtime.internal.storage;

import org.jspecify.annotations.NullMarked;
