/** Answers about the fleet, and exports. */
@NullMarked
package io.muster.store.query;

import org.jspecify.annotations.NullMarked;
