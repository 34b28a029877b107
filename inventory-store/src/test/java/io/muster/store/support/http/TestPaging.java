package io.muster.store.support.http;

/** Paging as JAX-RS would fill it in. */
public final class TestPaging {
    private TestPaging() {}

    public static Paging of(int limit, String cursor) {
        Paging paging = new Paging();
        paging.limit = Integer.toString(limit);
        paging.cursor = cursor;
        return paging;
    }
}
