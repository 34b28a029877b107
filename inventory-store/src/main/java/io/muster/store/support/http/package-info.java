/** What all routes share: pages, cursors and parameters. */
@NullMarked
package io.muster.store.support.http;

import org.jspecify.annotations.NullMarked;
