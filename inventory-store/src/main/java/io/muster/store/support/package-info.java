/** What the other parts share: the database, HTTP conventions, sessions and audit. */
@NullMarked
package io.muster.store.support;

import org.jspecify.annotations.NullMarked;
