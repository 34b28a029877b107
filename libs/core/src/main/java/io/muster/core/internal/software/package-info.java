/** Judges an endpoint's software against the policy's rules. */
@NullMarked
package io.muster.core.internal.software;

import org.jspecify.annotations.NullMarked;
