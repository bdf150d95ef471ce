// Stands in for the CUDA runtime library. Work on a stream is done only when the host waits for it, so a wait
// that is missing shows.
//
// JAKAGO_PTX_DRIVER, _CAPABILITY and _MEMORY describe the pretended card, as in 11040, 61 and 4e9. With
// JAKAGO_PTX_BACKWARD=1, blocks and branches run from the last. JAKAGO_PTX_CENSUS names a JSON file for the
// counts of launches, allocations and waits, to which JAKAGO_PTX_TRAFFIC=1 adds bytes and operations.
#include <cuda_runtime_api.h>

#include <algorithm>
#include <cstring>
#include <deque>
#include <functional>
#include <optional>
#include <utility>

#include "tests/ptx/census.hpp"

struct CUgraphNode_st {
    jakago::ptx::Launch launch;
    std::size_t depth;  ///< the length of the longest chain that ends with it
};

struct CUgraph_st {
    std::deque<CUgraphNode_st> nodes;
};

struct CUgraphExec_st {
    std::vector<jakago::ptx::Launch> launches;  ///< in an order that their dependencies allow
};

struct CUstream_st {
    std::vector<std::function<void()>> waiting;
};

struct CUkern_st {
    std::string_view module;
    std::string name;
    std::once_flag is_read;
    jakago::ptx::Kernel kernel;
};

namespace jakago::ptx {
namespace {

constexpr int built_for = 75;

double setting(const char* name, double otherwise) {
    const char* text = std::getenv(name);
    return text != nullptr ? std::stod(text) : otherwise;
}

struct Card {
    int driver = static_cast<int>(setting("JAKAGO_PTX_DRIVER", CUDART_VERSION));
    int capability = static_cast<int>(setting("JAKAGO_PTX_CAPABILITY", built_for));
    std::size_t memory = static_cast<std::size_t>(setting("JAKAGO_PTX_MEMORY", 4e9));
    bool backward = setting("JAKAGO_PTX_BACKWARD", 0) != 0;
    bool counts_traffic = setting("JAKAGO_PTX_TRAFFIC", 0) != 0;
    std::map<const void*, CUkern_st> kernels;
    std::optional<Census> census;
    std::mutex mutex;
    std::map<Word, std::vector<unsigned char>> pinned;  ///< by address

    Card() {
        if (const char* path = std::getenv("JAKAGO_PTX_CENSUS")) census.emplace(path);
    }
};

Card& card() {
    static Card the_card;
    return the_card;
}

struct Configuration {
    dim3 blocks, threads;
    std::size_t shared_bytes;
    cudaStream_t stream;
};

thread_local Configuration configuration;
thread_local cudaError_t last_error = cudaSuccess;
thread_local std::string last_fault;

template <class Call>
cudaError_t checked(const Call& call) {
    try {
        call();
        return cudaSuccess;
    } catch (const Fault& fault) {
        last_fault = fault.what();
        return last_error = cudaErrorLaunchFailure;
    }
}

/// CUB's scans rely on blocks starting in order, and ours must not.
void run(const Launch& launch) {
    const bool backward = card().backward && launch.kernel->name.find("run_packets") != std::string::npos;
    Traffic traffic;
    try {
        execute(launch, backward, card().counts_traffic ? &traffic : nullptr);
    } catch (const Fault& fault) {
        throw Fault(fault.what() + (" in " + plain_name(launch.kernel->name)));
    }
    if (auto& census = card().census) census->add_launch(launch, traffic);
}

void count_call(const char* call) {
    if (auto& census = card().census) census->add_call(call);
}

void enqueue(cudaStream_t stream, std::function<void()> work) {
    if (reinterpret_cast<Word>(stream) <= 2) throw Fault("a default stream would hold up every other");
    stream->waiting.push_back(std::move(work));
}

void finish(cudaStream_t stream) {
    for (const auto& work : std::exchange(stream->waiting, {})) work();
}

Launch launch_of(cudaKernel_t entry, dim3 blocks, dim3 threads, void** arguments, std::size_t shared_bytes) {
    std::call_once(entry->is_read, [=] { entry->kernel = read_kernel(entry->module, entry->name); });
    const Kernel& kernel = entry->kernel;
    if (blocks.x == 0 || threads.x == 0 || threads.x > kernel.most_threads)
        throw Fault("the launch has no threads, or too many");
    if (blocks.y * blocks.z * threads.y * threads.z != 1 || shared_bytes != 0)
        throw Fault("this machine has neither a second dimension nor dynamic shared memory");
    Launch launch{&kernel, blocks.x, threads.x, std::vector<unsigned char>(kernel.parameter_bytes)};
    for (const auto& [offset, size] : kernel.parameters)
        std::memcpy(launch.parameters.data() + offset, *arguments++, size);
    return launch;
}

/// A copy from or to the host's ordinary memory would wait for the stream, unseen.
unsigned char* bytes_at(const void* pointer, std::size_t size) {
    const auto address = reinterpret_cast<Word>(pointer);
    if (device::owns(address)) return device::find(address, size);
    const std::lock_guard lock(card().mutex);
    if (auto block = card().pinned.upper_bound(address); block != card().pinned.begin()) {
        auto& [start, bytes] = *--block;
        if (address + size <= start + bytes.size()) return bytes.data() + (address - start);
    }
    throw Fault("a copy reaches memory that is neither on the device nor pinned");
}

/// A fat binary has a header of 16 bytes, which ends with the size of the rest.
std::string_view ptx_in(const void* wrapper) {
    const char* image = static_cast<const char* const*>(wrapper)[1];
    Word size = 0;
    std::memcpy(&size, image + 8, sizeof(size));
    const std::string_view all(image + 16, size);
    const std::size_t start = std::min(all.find("\n.version "), all.size());
    return all.substr(start, all.find('\0', start) - start);
}

}  // namespace
}  // namespace jakago::ptx

using namespace jakago::ptx;

// NOLINTBEGIN(bugprone-reserved-identifier, readability-identifier-naming): NVIDIA chose these names.
extern "C" {

void** __cudaRegisterFatBinary(void* wrapper) {
    return reinterpret_cast<void**>(new std::string_view(ptx_in(wrapper)));
}

void __cudaRegisterFatBinaryEnd(void** /*module*/) {}
void __cudaRegisterVar(void**, char*, char*, const char*, int, std::size_t, int, int) {}

void __cudaUnregisterFatBinary(void** module) {
    delete reinterpret_cast<std::string_view*>(module);
}

void __cudaRegisterFunction(void** module, const char* stub, char*, const char* name, int, uint3*, uint3*,
                            dim3*, dim3*, int*) {
    CUkern_st& entry = card().kernels[stub];
    entry.module = *reinterpret_cast<std::string_view*>(module);
    entry.name = name;
    if (auto& census = card().census) census->add_kernel(name);
}

unsigned __cudaPushCallConfiguration(dim3 blocks, dim3 threads, std::size_t shared_bytes,
                                     cudaStream_t stream) {
    configuration = {blocks, threads, shared_bytes, stream};
    return 0;
}

cudaError_t __cudaPopCallConfiguration(dim3* blocks, dim3* threads, std::size_t* shared_bytes, void* stream) {
    *blocks = configuration.blocks;
    *threads = configuration.threads;
    *shared_bytes = configuration.shared_bytes;
    *static_cast<cudaStream_t*>(stream) = configuration.stream;
    return cudaSuccess;
}

cudaError_t __cudaGetKernel(cudaKernel_t* kernel, const void* stub) {
    *kernel = &card().kernels.at(stub);
    return cudaSuccess;
}

cudaError_t __cudaLaunchKernel(cudaKernel_t entry, dim3 blocks, dim3 threads, void** arguments,
                               std::size_t shared_bytes, cudaStream_t stream) {
    return checked([&] {
        enqueue(stream,
                [launch = launch_of(entry, blocks, threads, arguments, shared_bytes)] { run(launch); });
    });
}

cudaError_t cudaLaunchKernel(const void* func, dim3 gridDim, dim3 blockDim, void** args,
                             std::size_t sharedMem, cudaStream_t stream) {
    return __cudaLaunchKernel(&card().kernels.at(func), gridDim, blockDim, args, sharedMem, stream);
}

cudaError_t cudaDriverGetVersion(int* driverVersion) {
    *driverVersion = card().driver;
    return cudaSuccess;
}

cudaError_t cudaGetDeviceCount(int* count) {
    *count = 1;
    return card().driver / 1000 < CUDART_VERSION / 1000 ? cudaErrorInsufficientDriver : cudaSuccess;
}

cudaError_t cudaGetDevice(int* device) {
    *device = 0;
    return cudaSuccess;
}

cudaError_t cudaSetDevice(int device) {
    return device == 0 ? cudaSuccess : cudaErrorInvalidDevice;
}

cudaError_t cudaGetDeviceProperties(cudaDeviceProp* prop, int /*device*/) {
    *prop = {};
    std::ranges::copy("the tests' PTX machine", prop->name);
    prop->major = card().capability / 10;
    prop->minor = card().capability % 10;
    return cudaSuccess;
}

cudaError_t cudaDeviceGetAttribute(int* value, cudaDeviceAttr attr, int /*device*/) {
    static const std::map<cudaDeviceAttr, int> attributes{
        {cudaDevAttrMultiProcessorCount, 2},
        {cudaDevAttrMaxThreadsPerMultiProcessor, 1024},
        {cudaDevAttrMaxSharedMemoryPerBlock, 48 << 10},
        {cudaDevAttrMaxGridDimX, 0x7fffffff},
        {cudaDevAttrComputeCapabilityMajor, built_for / 10},
        {cudaDevAttrComputeCapabilityMinor, built_for % 10}};
    return checked([&] {
        if (!attributes.contains(attr)) throw Fault("this machine has no attribute " + std::to_string(attr));
        *value = attributes.at(attr);
    });
}

cudaError_t cudaFuncGetAttributes(cudaFuncAttributes* attr, const void* /*func*/) {
    *attr = {};
    attr->ptxVersion = attr->binaryVersion = built_for;
    return card().capability < built_for ? cudaErrorNoKernelImageForDevice : cudaSuccess;
}

cudaError_t cudaOccupancyMaxActiveBlocksPerMultiprocessorWithFlags(int* numBlocks, const void*, int,
                                                                   std::size_t, unsigned) {
    *numBlocks = 2;
    return cudaSuccess;
}

cudaError_t cudaGetLastError() {
    return std::exchange(last_error, cudaSuccess);
}

cudaError_t cudaPeekAtLastError() {
    return last_error;
}

const char* cudaGetErrorName(cudaError_t /*error*/) {
    return "fault";
}

const char* cudaGetErrorString(cudaError_t error) {
    return error == cudaErrorMemoryAllocation ? "out of memory" : last_fault.c_str();
}

cudaError_t cudaMemGetInfo(std::size_t* free, std::size_t* total) {
    *total = card().memory;
    *free = *total - device::bytes_in_use();
    return cudaSuccess;
}

cudaError_t cudaMalloc(void** devPtr, std::size_t size) {
    count_call("allocations");
    if (device::bytes_in_use() + size > card().memory) return last_error = cudaErrorMemoryAllocation;
    return checked([&] { *devPtr = std::bit_cast<void*>(size > 0 ? device::allocate(size) : 0); });
}

cudaError_t cudaFree(void* devPtr) {
    return devPtr == nullptr ? cudaSuccess
                             : checked([&] { device::release(reinterpret_cast<Word>(devPtr)); });
}

cudaError_t cudaMallocHost(void** ptr, std::size_t size) {
    constexpr Word alignment = 256;
    count_call("pinned_allocations");
    std::vector<unsigned char> bytes(size + alignment, not_a_number);
    const auto start = reinterpret_cast<Word>(bytes.data());
    *ptr = bytes.data() + -start % alignment;
    const std::lock_guard lock(card().mutex);
    card().pinned[start] = std::move(bytes);
    return cudaSuccess;
}

cudaError_t cudaFreeHost(void* ptr) {
    const std::lock_guard lock(card().mutex);
    card().pinned.erase(std::prev(card().pinned.upper_bound(reinterpret_cast<Word>(ptr))));
    return cudaSuccess;
}

cudaError_t cudaMemcpyAsync(void* dst, const void* src, std::size_t count, cudaMemcpyKind /*kind*/,
                            cudaStream_t stream) {
    if (auto& census = card().census; census && !device::owns(reinterpret_cast<Word>(src)))
        census->add_call("uploaded_bytes", count);
    return checked(
        [&] { enqueue(stream, [=] { std::memcpy(bytes_at(dst, count), bytes_at(src, count), count); }); });
}

cudaError_t cudaMemsetAsync(void* devPtr, int value, std::size_t count, cudaStream_t stream) {
    return checked([&] {
        enqueue(stream,
                [=] { std::memset(device::find(reinterpret_cast<Word>(devPtr), count), value, count); });
    });
}

cudaError_t cudaStreamCreateWithFlags(cudaStream_t* pStream, unsigned /*flags*/) {
    *pStream = new CUstream_st;
    return cudaSuccess;
}

cudaError_t cudaStreamDestroy(cudaStream_t stream) {
    delete stream;
    return cudaSuccess;
}

cudaError_t cudaStreamSynchronize(cudaStream_t stream) {
    count_call("waits");
    return checked([&] { finish(stream); });
}

cudaError_t cudaGraphCreate(cudaGraph_t* pGraph, unsigned /*flags*/) {
    *pGraph = new CUgraph_st;
    return cudaSuccess;
}

cudaError_t cudaGraphAddKernelNode(cudaGraphNode_t* pGraphNode, cudaGraph_t graph,
                                   const cudaGraphNode_t* pDependencies, std::size_t numDependencies,
                                   const cudaKernelNodeParams* pNodeParams) {
    return checked([&] {
        std::size_t depth = 1;
        for (const CUgraphNode_st* before : std::span(pDependencies, numDependencies))
            depth = std::max(depth, before->depth + 1);
        const cudaKernelNodeParams& given = *pNodeParams;
        *pGraphNode = &graph->nodes.emplace_back(
            CUgraphNode_st{launch_of(&card().kernels.at(given.func), given.gridDim, given.blockDim,
                                     given.kernelParams, given.sharedMemBytes),
                           depth});
    });
}

/// Each launch comes as soon as its dependencies let it.
cudaError_t cudaGraphInstantiate(cudaGraphExec_t* pGraphExec, cudaGraph_t graph,
                                 unsigned long long /*flags*/) {
    std::vector<CUgraphNode_st> nodes(graph->nodes.begin(), graph->nodes.end());
    if (card().backward) std::ranges::reverse(nodes);
    std::ranges::stable_sort(nodes, {}, &CUgraphNode_st::depth);
    *pGraphExec = new CUgraphExec_st;
    for (const CUgraphNode_st& node : nodes) (*pGraphExec)->launches.push_back(node.launch);
    if (auto& census = card().census) census->add_graph(nodes.size(), nodes.empty() ? 0 : nodes.back().depth);
    return cudaSuccess;
}

cudaError_t cudaGraphLaunch(cudaGraphExec_t graphExec, cudaStream_t stream) {
    count_call("replays");
    return checked([&] {
        enqueue(stream, [launches = graphExec->launches] { std::ranges::for_each(launches, &run); });
    });
}

cudaError_t cudaGraphDestroy(cudaGraph_t graph) {
    delete graph;
    return cudaSuccess;
}

cudaError_t cudaGraphExecDestroy(cudaGraphExec_t graphExec) {
    delete graphExec;
    return cudaSuccess;
}
}
// NOLINTEND(bugprone-reserved-identifier, readability-identifier-naming)
