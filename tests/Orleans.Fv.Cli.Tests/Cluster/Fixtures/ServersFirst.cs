using Xunit.Sdk;
using Xunit.v3;

[assembly: TestCollectionOrderer(typeof(Orleans.Fv.Cli.Tests.ServersFirst))]

namespace Orleans.Fv.Cli.Tests;

/// <summary>The tests with servers take longest and mostly wait, so the others run beside them.</summary>
public sealed class ServersFirst : ITestCollectionOrderer
{
    public IReadOnlyCollection<T> OrderTestCollections<T>(IReadOnlyCollection<T> testCollections)
        where T : ITestCollection =>
        [.. testCollections.OrderBy(
            one => one.TestCollectionDisplayName is not (LocalCluster.Collection or LocalCluster.RecoveryCollection))];
}
