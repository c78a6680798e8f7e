"""The database: its tables, its transactions, the journal, and which node may write a shift."""
