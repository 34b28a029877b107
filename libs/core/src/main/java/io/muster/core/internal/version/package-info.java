/** Package versions, ordered as the package managers order them. */
@NullMarked
package io.muster.core.internal.version;

import org.jspecify.annotations.NullMarked;
