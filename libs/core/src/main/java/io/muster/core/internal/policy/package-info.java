/** The operator's policy as immutable values, and the reader that makes them from YAML or JSON. */
@NullMarked
package io.muster.core.internal.policy;

import org.jspecify.annotations.NullMarked;
