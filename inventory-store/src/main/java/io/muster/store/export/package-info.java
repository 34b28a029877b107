/** Inventories in the formats of other tools. */
@NullMarked
package io.muster.store.export;

import org.jspecify.annotations.NullMarked;
