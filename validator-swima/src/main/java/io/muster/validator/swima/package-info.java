/** The SWIMA validator as a service: its topics, its cache and its client of the store. */
@NullMarked
package io.muster.validator.swima;

import org.jspecify.annotations.NullMarked;
