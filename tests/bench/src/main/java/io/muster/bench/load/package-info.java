/** Clients of the real protocols, and the loops that pace and time them. */
@NullMarked
package io.muster.bench.load;

import org.jspecify.annotations.NullMarked;
