//! Finds a GPU, and talks to it.

use std::sync::{Arc, OnceLock, mpsc};

use wgpu::{Adapter, Buffer, BufferUsages, DeviceType};

/// A large upload goes in pieces of so many bytes, since the driver holds a copy of each.
const UPLOAD_BYTES: usize = 32 << 20;

/// What `mpirun` and `srun` call a process's number on its machine.
const LOCAL_RANKS: [&str; 3] = ["OMPI_COMM_WORLD_LOCAL_RANK", "MPI_LOCALRANKID", "SLURM_LOCALID"];

/// Lower is better.
fn rank(adapter: &Adapter) -> u8 {
    match adapter.get_info().device_type {
        DeviceType::DiscreteGpu => 0,
        DeviceType::IntegratedGpu => 1,
        DeviceType::VirtualGpu | DeviceType::Other => 2,
        DeviceType::Cpu => 3,
    }
}

/// Those of one API, the best first.
fn adapters() -> Vec<Adapter> {
    let mut descriptor = wgpu::InstanceDescriptor::new_without_display_handle();
    descriptor.flags = wgpu::InstanceFlags::empty();
    let instance = wgpu::Instance::new(descriptor.with_env());
    let mut adapters = pollster::block_on(instance.enumerate_adapters(wgpu::Backends::PRIMARY));
    adapters.sort_by_key(rank);
    let backend = adapters.first().map(|best| best.get_info().backend);
    adapters.retain(|adapter| Some(adapter.get_info().backend) == backend);
    adapters
}

/// Whether this machine has a GPU that is not simulated in software.
pub fn has_hardware() -> bool {
    adapters().iter().any(|adapter| adapter.get_info().device_type != DeviceType::Cpu)
}

/// An open device.
#[derive(Debug)]
pub struct Connection {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    pub info: wgpu::AdapterInfo,
    /// The first error. Nothing that the device says after one is believed.
    failure: Arc<OnceLock<String>>,
}

impl Connection {
    /// Opens the adapter with this number, or else the best. Ranks on one machine take the best ones in turn.
    pub fn open(number: Option<u64>) -> Result<Self, String> {
        let adapters = adapters();
        let Some(best) = adapters.first() else {
            return Err("no GPU was found; it needs a driver for Vulkan, Metal or DirectX 12".to_owned());
        };
        let equals = adapters.iter().filter(|adapter| rank(adapter) == rank(best)).count() as u64;
        let local_rank = LOCAL_RANKS.iter().find_map(|name| std::env::var(name).ok()?.parse::<u64>().ok());
        let number = number.unwrap_or(local_rank.unwrap_or(0) % equals);
        let Some(adapter) = adapters.get(number as usize) else {
            let names: Vec<String> = adapters.iter().map(|adapter| adapter.get_info().name).collect();
            return Err(format!("there is no adapter {number}; from 0 on, they are: {}", names.join("; ")));
        };

        let info = adapter.get_info();
        let descriptor = wgpu::DeviceDescriptor { required_limits: adapter.limits(), ..Default::default() };
        let (device, queue) = pollster::block_on(adapter.request_device(&descriptor))
            .map_err(|cause| format!("the GPU {} cannot be opened: {cause}", info.name))?;
        let failure = Arc::new(OnceLock::new());
        let of_errors = failure.clone();
        device.on_uncaptured_error(Arc::new(move |error| _ = of_errors.set(format!("the GPU has failed: {error}"))));
        let of_loss = failure.clone();
        device.set_device_lost_callback(move |_, cause| _ = of_loss.set(format!("the GPU was lost: {cause}")));
        Ok(Self { device, queue, info, failure })
    }

    pub fn failure(&self) -> Option<String> {
        self.failure.get().cloned()
    }

    pub fn fail(&self, cause: String) {
        self.failure.get_or_init(|| cause);
    }

    /// The longest binding, in bytes.
    pub fn binding_bytes(&self) -> u64 {
        let limits = self.device.limits();
        limits.max_storage_buffer_binding_size.min(limits.max_buffer_size).min(1 << 31)
    }

    /// A buffer of zeros for the shaders, unless the GPU's memory is full.
    pub fn buffer(&self, bytes: u64) -> Option<Buffer> {
        self.buffer_for(bytes, BufferUsages::STORAGE | BufferUsages::COPY_DST | BufferUsages::COPY_SRC)
    }

    fn buffer_for(&self, bytes: u64, usage: BufferUsages) -> Option<Buffer> {
        let scope = self.device.push_error_scope(wgpu::ErrorFilter::OutOfMemory);
        let descriptor = wgpu::BufferDescriptor { label: None, size: bytes.max(16), usage, mapped_at_creation: false };
        let buffer = self.device.create_buffer(&descriptor);
        pollster::block_on(scope.pop()).is_none().then_some(buffer)
    }

    /// A buffer with these words.
    pub fn buffer_of(&self, words: &[u32]) -> Option<Buffer> {
        let buffer = self.buffer(size_of_val(words) as u64)?;
        self.upload(&buffer, 0, bytemuck::cast_slice(words));
        Some(buffer)
    }

    /// Writes whole words, and waits for that.
    pub fn upload(&self, buffer: &Buffer, offset: u64, bytes: &[u8]) {
        for (start, piece) in (offset..).step_by(UPLOAD_BYTES).zip(bytes.chunks(UPLOAD_BYTES)) {
            self.queue.write_buffer(buffer, start, piece);
            self.queue.submit([]);
            self.wait();
        }
    }

    fn wait(&self) {
        if let Err(cause) = self.device.poll(wgpu::PollType::Wait { submission_index: None, timeout: None }) {
            self.fail(format!("the GPU has failed: {cause}"));
        }
    }

    /// Runs some commands, and then reads so many words of a buffer. It gives nothing if the device has failed.
    pub fn run_and_read(
        &self,
        mut commands: wgpu::CommandEncoder,
        buffer: &Buffer,
        words: std::ops::Range<usize>,
    ) -> Option<Vec<u32>> {
        let bytes = 4 * words.len() as u64;
        let Some(copy) = self.buffer_for(bytes, BufferUsages::MAP_READ | BufferUsages::COPY_DST) else {
            self.fail("the GPU has run out of memory".to_owned());
            return None;
        };
        commands.copy_buffer_to_buffer(buffer, 4 * words.start as u64, &copy, 0, bytes);
        self.queue.submit([commands.finish()]);
        let (sender, mapped) = mpsc::channel();
        copy.map_async(wgpu::MapMode::Read, .., move |result| _ = sender.send(result));
        self.wait();
        let view = mapped.try_recv().ok().and_then(Result::ok).and_then(|()| copy.get_mapped_range(..).ok());
        if view.is_none() {
            self.fail("the GPU has failed: its results cannot be read".to_owned());
        }
        let view = view.filter(|_| self.failure.get().is_none())?;
        Some(view.as_chunks().0[..words.len()].iter().copied().map(u32::from_le_bytes).collect())
    }
}
