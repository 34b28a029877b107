/** Inventories in the formats of other tools. */
@NullMarked
package io.muster.store.query.export;

import org.jspecify.annotations.NullMarked;
