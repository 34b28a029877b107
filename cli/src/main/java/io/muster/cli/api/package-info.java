/** Finds a Muster and calls its REST API. */
@NullMarked
package io.muster.cli.api;

import org.jspecify.annotations.NullMarked;
