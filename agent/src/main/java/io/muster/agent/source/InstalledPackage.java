package io.muster.agent.source;

/** A row of a package database. What it does not say is empty. */
record InstalledPackage(String name, String version, String architecture, String sourceName, String sourceVersion) {}
