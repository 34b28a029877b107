/** The {@code muster up} command. */
@NullMarked
package io.muster.local;

import org.jspecify.annotations.NullMarked;
