package com.intersystems.jdbc;

import java.sql.Connection;

public interface IRISConnection extends Connection {}
