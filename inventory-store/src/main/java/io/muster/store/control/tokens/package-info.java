/** API tokens and join tokens. */
@NullMarked
package io.muster.store.control.tokens;

import org.jspecify.annotations.NullMarked;
