/** What all routes share: pages, cursors and parameters. */
@NullMarked
package io.muster.store.api;

import org.jspecify.annotations.NullMarked;
