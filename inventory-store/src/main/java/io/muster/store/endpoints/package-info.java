/** Endpoints as operators see them, and what they can do to one. */
@NullMarked
package io.muster.store.endpoints;

import org.jspecify.annotations.NullMarked;
