/** Endpoints as operators see them. */
@NullMarked
package io.muster.store.query.endpoints;

import org.jspecify.annotations.NullMarked;
