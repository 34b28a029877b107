/** The fleet summed up, now and over time. */
@NullMarked
package io.muster.store.query.overview;

import org.jspecify.annotations.NullMarked;
