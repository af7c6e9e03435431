using System.Data.Common;
using Grid.Grains.Storage;

namespace Grid.Silo.Stores;

/// <summary>What differs between the databases under <see cref="SqlResultStore"/>.</summary>
internal abstract class SqlDatabase : IAsyncDisposable
{
    /// <summary>How messages name the store. Never holds a password.</summary>
    public abstract string Name { get; }

    public abstract string BytesType { get; }

    /// <summary>A query for one column named <c>value</c>, from the parameter <c>@keys</c>: a JSON array of strings.</summary>
    public abstract string KeyList { get; }

    /// <summary>A query for the stored results among <c>@keys</c>: each one's place in that array, from zero, and its status.</summary>
    public abstract string Statuses { get; }

    /// <summary>A query for the names of the tables that are there.</summary>
    public abstract string TableList { get; }

    /// <summary>The first statement of a transaction that must not overlap another of its kind.</summary>
    public abstract string Exclusive { get; }

    /// <summary>Lends out a connection, on a thread that may block.</summary>
    public abstract Task<T> UseAsync<T>(bool writes, Func<DbConnection, Task<T>> work);

    /// <summary>Inserts results in one transaction, leaving alone the keys that are there.</summary>
    public abstract Task InsertAsync(DbConnection connection, IReadOnlyList<StoredResult> results);

    /// <summary>Called once the database is known to be a store.</summary>
    public virtual Task PrepareAsync(DbConnection connection, bool isNew) => Task.CompletedTask;

    /// <summary>Whether a write was refused because this user may only read.</summary>
    public abstract bool DeniesWriting(DbException fault);

    /// <summary>Null for an exception that is no fault of the database.</summary>
    public abstract StoreException? Translate(Exception fault);

    public abstract ValueTask DisposeAsync();
}
