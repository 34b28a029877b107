/** Serves the change events as server-sent events. */
@NullMarked
package io.muster.store.query.events;

import org.jspecify.annotations.NullMarked;
