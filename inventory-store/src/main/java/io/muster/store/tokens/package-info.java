/** API tokens and join tokens. */
@NullMarked
package io.muster.store.tokens;

import org.jspecify.annotations.NullMarked;
