using System.Runtime.CompilerServices;
using Orleans.Fv;

// Release 0.1.0 had these types in this assembly, and programs that were compiled against it look for them here.
[assembly: TypeForwardedTo(typeof(DesignJob))]
[assembly: TypeForwardedTo(typeof(DesignResult))]
[assembly: TypeForwardedTo(typeof(FieldSet))]
[assembly: TypeForwardedTo(typeof(ForwardJob))]
[assembly: TypeForwardedTo(typeof(InversionJob))]
[assembly: TypeForwardedTo(typeof(InversionResult))]
[assembly: TypeForwardedTo(typeof(Job))]
[assembly: TypeForwardedTo(typeof(JobProgress))]
[assembly: TypeForwardedTo(typeof(JobResult))]
[assembly: TypeForwardedTo(typeof(MeshSummary))]
[assembly: TypeForwardedTo(typeof(NoiseModel))]
[assembly: TypeForwardedTo(typeof(StudyCase))]
[assembly: TypeForwardedTo(typeof(StudyJob))]
[assembly: TypeForwardedTo(typeof(SurveyCosts))]
