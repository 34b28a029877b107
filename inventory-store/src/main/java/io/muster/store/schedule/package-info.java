/** Work that recurs in the background. */
@NullMarked
package io.muster.store.schedule;

import org.jspecify.annotations.NullMarked;
