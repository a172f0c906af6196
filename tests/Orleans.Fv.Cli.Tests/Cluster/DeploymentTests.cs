using System.Net;
using System.Text.RegularExpressions;
using k8s;
using k8s.Models;
using Orleans.Fv.Cluster.Tests;
using YamlDotNet.RepresentationModel;
using static Orleans.Fv.Cli.Tests.Child;

namespace Orleans.Fv.Cli.Tests;

/// <summary>Runs the commands of infra/ and k8s/ as local processes. Only hosts, ports, folders and secrets are replaced.</summary>
[Collection(LocalCluster.Collection)]
public sealed class DeploymentTests : IDisposable
{
    private const string Password = "hunter2";

    private readonly Workspace work = new();
    private readonly Dictionary<string, string> ports =
        "6379 11111 30000 8080 4318".Split().ToDictionary(port => port, _ => $"{FreePort()}");

    public void Dispose() => work.Dispose();

    [Fact]
    public void The_manifests_load_strictly_and_their_selectors_find_their_pods()
    {
        var (all, listed) = (Manifests(), (YamlSequenceNode)Yaml("k8s/kustomization.yaml")["resources"]);
        Assert.Equal(
            Directory.GetFiles(Path.Combine(Repository, "k8s")).Select(Path.GetFileName).Order(),
            listed.Select(name => $"{name}").Concat(["example-job.yaml", "example-fetch.yaml", "kustomization.yaml"]).Order());

        var (silos, redis, job) =
            (all.OfType<V1Deployment>().Single().Spec, all.OfType<V1StatefulSet>().Single().Spec, all.OfType<V1Job>().Single().Spec);
        Assert.Equal(silos.Template.Metadata.Labels, silos.Selector.MatchLabels);
        Assert.Equal(silos.Template.Metadata.Labels, all.OfType<V1PodDisruptionBudget>().Single().Spec.Selector.MatchLabels);
        Assert.Equal(redis.Template.Metadata.Labels, redis.Selector.MatchLabels);
        Assert.Equal(redis.Template.Metadata.Labels, all.OfType<V1Service>().Single().Spec.Selector);
        Assert.Equal(all.OfType<V1Role>().Single().Name(), all.OfType<V1RoleBinding>().Single().RoleRef.Name);

        var pods = new[] { silos.Template, redis.Template, job.Template }.ToDictionary(pod => pod.Metadata.Labels["app"], pod => pod.Spec);
        Assert.All(pods.Values, pod => Assert.Equal(
            (true, all.OfType<V1ServiceAccount>().Single().Name()), (pod.SecurityContext.RunAsNonRoot, pod.ServiceAccountName)));
        foreach (var (policy, rule) in all.OfType<V1NetworkPolicy>()
            .SelectMany(policy => policy.Spec.Ingress.Select(rule => (policy.Spec, rule))))
        {
            Assert.Contains(pods[policy.PodSelector.MatchLabels["app"]].Containers[0].Ports, port =>
                $"{port.ContainerPort}" == rule.Ports[0].Port.Value);
            Assert.All(rule.FromProperty, peer => Assert.Contains(peer.PodSelector.MatchLabels["app"], pods.Keys));
        }

        Assert.All([job.Template.Spec, all.OfType<V1Pod>().Single().Spec], pod => Assert.Contains(
            all.OfType<V1PersistentVolumeClaim>().Single().Name(), pod.Volumes.Select(volume => volume.PersistentVolumeClaim?.ClaimName)));
        var metrics = KubernetesYaml.LoadAllFromString(File.ReadAllText(Path.Combine(Repository, "k8s/keda/metrics.yaml")), strict: true);
        Assert.Equal(silos.Template.Metadata.Labels, metrics.OfType<V1Service>().Single().Spec.Selector);
        Assert.Matches(@"\nUSER [1-9]", File.ReadAllText(Path.Combine(Repository, "infra/Dockerfile")));
    }

    [Fact]
    public async Task The_pods_invert_the_example_over_TLS_and_a_client_without_the_certificate_is_refused()
    {
        LocalCluster.NeedRedis();
        Directory.CreateDirectory(work["data"]);
        var root = Issuer.Authority("root");
        var middle = Issuer.Authority("middle", root);
        Issuer.Write(work["tls"], [Issuer.Leaf(middle), middle], Issuer.Authority("other"), root);
        var all = Manifests();
        var (siloPod, jobPod) =
            (all.OfType<V1Deployment>().Single().Spec.Template.Spec.Containers[0], all.OfType<V1Job>().Single().Spec.Template.Spec);
        using var redis = Start(all.OfType<V1StatefulSet>().Single().Spec.Template.Spec.Containers[0], "--bind", "127.0.0.1");
        using var silo = Start(siloPod, "--verbose");
        using var init = Start(jobPod.InitContainers[0]);
        await init.EndAsync();
        work.SkipMeshCheck("work/demo/job.yaml");
        work.Write("work/demo/job.yaml", File.ReadAllText(work["work/demo/job.yaml"]).Replace("accuracy: normal", "accuracy: coarse"));
        using var client = Start(jobPod.Containers[0]);
        await silo.UntilAsync("ready on");
        Assert.Equal(
            (HttpStatusCode.OK, HttpStatusCode.OK), (await ProbeAsync(siloPod.LivenessProbe), await ProbeAsync(siloPod.ReadinessProbe)));

        // Redis lets the strangers in, so that it is the silo which refuses them.
        await RunAsync([Path.Combine(Repository, "infra/make-certificates"), work["strange"]]);
        await File.AppendAllTextAsync(work["strange/ca.crt"], await File.ReadAllTextAsync(work["tls/ca.crt"], Token), Token);
        Task SetAsync(string setting, string value) => RunAsync(
        [
            "redis-cli", "-p", ports["6379"], "-a", Password, "--tls", "--cert", work["tls/tls.crt"], "--key", work["tls/tls.key"],
            "--cacert", work["tls/ca.crt"], "config", "set", setting, value,
        ]);
        Task UntilAnswerAsync(HttpStatusCode status) =>
            UntilAsync(() => ProbeAsync(siloPod.ReadinessProbe).Result == status, () => $"/readyz is not {status}.");
        await SetAsync("tls-auth-clients", "no");
        Task<string> Intrude(string variable, string value) =>
            RunAsync(["fv", "jobs", "--wait", "0"], 2, [.. Variables(jobPod.Containers[0]), new(variable, value)]);
        Task<string>[] intruders = [Intrude("FV_TLS", ""), Intrude("FV_TLS", work["strange"]), Intrude("FV_REDIS_PASSWORD", "wrong")];

        Assert.Contains("The target of 1 is reached", await client.EndAsync());
        Assert.NotEmpty(work.Column("results/example/model.csv", "resistivity"));
        Assert.All(await Task.WhenAll(intruders[..2]), refusal => Assert.Contains("accepts this client", refusal));
        Assert.Contains("refused the password", await intruders[2]);

        foreach (var trigger in (YamlSequenceNode)Yaml("k8s/keda/scaler.yaml")["spec"]["triggers"])
        {
            var (url, name) = (new Uri($"{trigger["metadata"]["url"]}"), trigger["metadata"]["valueLocation"]);
            using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
            http.DefaultRequestHeaders.Host = url.Authority;
            var text = await http.GetStringAsync($"http://127.0.0.1:{ports[$"{url.Port}"]}{url.AbsolutePath}", Token);
            Assert.Matches($@"# TYPE {name} gauge\n{name} [0-9.]+\n", text);
        }

        await SetAsync("maxmemory", "1");
        await UntilAnswerAsync(HttpStatusCode.ServiceUnavailable);
        await SetAsync("maxmemory", "0");
        await UntilAnswerAsync(HttpStatusCode.OK);
        redis.Kill();
        await UntilAnswerAsync(HttpStatusCode.ServiceUnavailable);
        Assert.DoesNotContain(Password, silo.Text + client.Text);
    }

    [Fact]
    public async Task The_compose_services_find_each_other_though_the_client_starts_first()
    {
        LocalCluster.NeedRedis();
        Directory.CreateDirectory(work["data"]);
        Child Service(string name, string[] before, params string[] after)
        {
            var service = (YamlMappingNode)Yaml("infra/compose.yaml")["services"][name];
            var variables = service.Children.TryGetValue("environment", out var given) ? (YamlMappingNode)given : [];
            return new(
                [.. before, .. ((YamlSequenceNode)service["command"]).Select(word => Local($"{word}")), .. after],
                variables.Select(variable => KeyValuePair.Create($"{variable.Key}", Local($"{variable.Value}"))));
        }

        using var client = Service("client", ["fv"]);
        await client.UntilAsync("s for Redis");
        using var redis = Service("redis", [], "--bind", "127.0.0.1");
        await client.UntilAsync("s for a silo");
        using var silo = Service("silo", ["fv"]);
        Assert.EndsWith("The cluster has no jobs.", await client.EndAsync());
    }

    [Fact]
    public async Task The_local_script_starts_and_stops_its_silos()
    {
        LocalCluster.NeedRedis();
        using var script = new Child([Path.Combine(Repository, "infra/local-cluster"), "2", work["state"], ports["6379"]]);
        await script.UntilAsync("ready on", 2);
        script.Signal("TERM");
        await script.UntilAsync("stopping", 2);
        await UntilAsync(() => !script.IsAlive, () => script.Text);
        Assert.Contains("ready to exit", await File.ReadAllTextAsync(work["state/redis.log"], Token));
    }

    [Fact]
    public async Task The_Slurm_script_waits_for_a_late_node_and_runs_a_job_with_stand_ins_for_srun_and_hostname()
    {
        LocalCluster.NeedRedis();
        work.Write(
            "srun",
            """
            #!/bin/bash
            shift 2
            "$@" &
            early=$!
            (sleep 4; exec "$@") &
            trap 'kill $early $!; wait' TERM
            wait
            """);
        await File.WriteAllTextAsync(work["hostname"], "#!/bin/sh\necho 127.0.0.1\n", Token);
        await RunAsync(["chmod", "+x", work["srun"], work["hostname"]]);
        var job = work.Write(
            "truth.yaml",
            "mesh: {accuracy: coarse, check: false}\n" + await File.ReadAllTextAsync(Workspace.Example("dc/truth.yaml"), Token));
        var log = await RunAsync(
            ["bash", Path.Combine(Repository, "infra/slurm.sbatch"), "forward", job, work["out"]],
            variables: [new("PATH", work["."] + ":$PATH"), new("FV_INFRA", Path.Combine(Repository, "infra")),
                new("FV_REDIS_PORT", ports["6379"]), new("SLURM_JOB_NUM_NODES", "2")]);
        Assert.Matches("(?s)ready on.*ready on.*coordinating", log);
        Assert.NotEmpty(work.Column("out/data.csv", "value"));
    }

    private static List<object> Manifests() => [.. Directory.GetFiles(Path.Combine(Repository, "k8s"))
        .Where(file => !file.EndsWith("kustomization.yaml", StringComparison.Ordinal))
        .SelectMany(file => KubernetesYaml.LoadAllFromString(File.ReadAllText(file), strict: true))];

    private static YamlNode Yaml(string file)
    {
        var stream = new YamlStream();
        stream.Load(new StringReader(File.ReadAllText(Path.Combine(Repository, file))));
        return stream.Documents[0].RootNode;
    }

    private string Local(string text)
    {
        text = Regex.Replace(text, @"\b(6379|11111|30000|8080|4318)\b", port => ports[port.Value]);
        text = Regex.Replace(text, @"^host$|\b(redis|collector)(?=:)|\$\(POD_IP\)", "127.0.0.1");
        text = Regex.Replace(text, @"\$.FV_REDIS_PASSWORD.*", Password);
        return Regex.Replace(text, "^/(tls|data|work|results)", folder => work[folder.Groups[1].Value]);
    }

    private IEnumerable<KeyValuePair<string, string>> Variables(V1Container container) =>
        (container.Env ?? []).Select(variable => KeyValuePair.Create(variable.Name, Local(variable.Value ?? $"$({variable.Name})")));

    private Child Start(V1Container container, params string[] more) =>
        new([.. container.Command ?? ["fv"], .. container.Args.Select(Local), .. more], Variables(container));

    private async Task<HttpStatusCode> ProbeAsync(V1Probe probe)
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        using var answer = await http.GetAsync($"http://127.0.0.1:{ports[probe.HttpGet.Port.Value]}{probe.HttpGet.Path}", Token);
        return answer.StatusCode;
    }
}
