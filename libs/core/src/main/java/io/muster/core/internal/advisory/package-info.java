/** Reads OSV advisories and matches them against installed packages. */
@NullMarked
package io.muster.core.internal.advisory;

import org.jspecify.annotations.NullMarked;
