#include "cli/sweep_runner.h"

#include <algorithm>
#include <csignal>
#include <filesystem>

#include "cli/engine_settings.h"
#include "cli/progress_display.h"
#include "cli/stop_signals.h"
#include "cluster/mpi_cluster.h"
#include "store/result_store.h"
#include "support/error.h"
#include "sweep/dispatcher.h"
#include "sweep/forecast.h"
#include "sweep/machine.h"
#include "sweep/tabulate.h"
#include "sweep/thread_transport.h"

namespace scgldpc {
namespace {

/// How long the master may sleep before it looks at the clock and for signals.
constexpr std::chrono::milliseconds master_patience(50);
constexpr int most_failures_told = 5;

double seconds_since(std::chrono::steady_clock::time_point start) {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

int worker_count(const Command& command, const EngineSettings& settings) {
  if (command.cluster != nullptr) return command.cluster->transport().workers();
  return settings.jobs > 0 ? settings.jobs : usable_cores();
}

/// Refuses a unit that cannot fit. Threads share their memory, so large units get fewer of them.
int workers_that_fit(const Command& command, const EngineSettings& settings,
                     const Scheduler& scheduler) {
  const int wanted = worker_count(command, settings);
  const double available =
      command.cluster != nullptr ? command.cluster->worker_memory() : usable_memory();
  const double most =
      require_memory(scheduler.planned(), settings.worker_bytes.value_or(available));
  if (command.cluster != nullptr || settings.worker_bytes || most * wanted <= available)
    return wanted;
  const int fitting = static_cast<int>(available / most);
  tell(fmt::format("the memory holds the largest unit {} times, so no more threads are used",
                   fitting));
  return fitting;
}

/// Such a chain's numbers are those of the block ensemble, and could be taken for a coupled one's.
void warn_of_uncoupled_chains(const std::vector<Point>& points) {
  const auto uncoupled = std::ranges::find_if(points, [](const Point& point) {
    return point.ensemble->width == 0 && point.coupling().length > 1;
  });
  if (uncoupled == points.end()) return;
  tell(fmt::format("warning: {} has w = 0, so its L positions are not coupled; see --couple",
                   uncoupled->ensemble->name));
}

int dry_run(const Command& command, const EngineSettings& settings, Sweep sweep,
            const Output& output) {
  Ledger ledger =
      std::filesystem::exists(settings.output) ? read_results(settings.output) : Ledger();
  const Scheduler scheduler(ledger, std::move(sweep.points), 1, settings.shard);
  const std::vector<const Entry*> planned = scheduler.planned();
  output.print_plain({forecast_table(planned)});
  const int workers = workers_that_fit(command, settings, scheduler);
  const double seconds = scheduler.progress().cpu_seconds_left;
  tell(fmt::format("{} units need about {} of CPU time: {} for each of {} workers", planned.size(),
                   duration_text(seconds), duration_text(seconds / workers), workers));
  return exit_done;
}

/// Returns when the sweep is finished or has to stop.
void drive(const Command& command, const EngineSettings& settings, Scheduler& scheduler,
           Transport& transport, ResultStore* store) {
  ProgressDisplay display(command.arguments);
  Dispatcher dispatcher(scheduler, transport);
  if (store != nullptr) store->checkpoint();
  const double began = seconds_since(command.start);
  double saved = began;
  while (!scheduler.finished()) {
    dispatcher.step(master_patience);
    const double now = seconds_since(command.start);
    if (stop_signal() != 0 || now >= settings.time_limit_seconds) break;
    if (store != nullptr && now >= saved + settings.checkpoint_seconds) {
      store->checkpoint();
      saved = now;
    }
    display.update(scheduler, transport.workers(), now - began);
  }
  dispatcher.drain();
}

int report_stop(const Command& command, const EngineSettings& settings, const Progress& progress) {
  const int signal = stop_signal();
  const char* cause = signal == 0         ? "the time limit"
                      : signal == SIGUSR1 ? "SIGUSR1"
                      : signal == SIGINT  ? "an interrupt"
                                          : "SIGTERM";
  tell(fmt::format("stopped by {} with {} of {} units done", cause, progress.finished_points,
                   progress.points));
  if (settings.output.empty()) {
    tell("nothing was stored; with -o FILE.h5 the same command can resume");
  } else {
    tell(fmt::format("finished work is saved in {}; to resume, run the same command again:\n  {}",
                     settings.output, command.line));
  }
  return signal == 0 || signal == SIGUSR1 ? exit_resumable : 128 + signal;
}

int report_failures(const std::vector<const Entry*>& entries) {
  int failed = 0;
  int unconverged = 0;
  for (const Entry* entry : entries) {
    unconverged += std::ranges::count(entry->result, Status::not_converged, &Row::status) > 0;
    if (entry->failed() && ++failed <= most_failures_told) {
      tell(fmt::format("{} failed: {}", describe(entry->point), entry->result.front().note));
    }
  }
  if (unconverged > 0) tell(fmt::format("{} units did not converge; see their notes", unconverged));
  if (failed > 0) tell(fmt::format("{} of {} units failed", failed, entries.size()));
  return failed > 0 ? exit_failed : exit_done;
}

}  // namespace

int run_sweep(const Command& command, Sweep sweep, const Output& output) {
  EngineSettings settings(command.arguments);
  command.arguments.choice(ProgressDisplay::flag());
  if (settings.output.empty()) settings.output = sweep.output;
  warn_of_uncoupled_chains(sweep.points);
  if (settings.dry_run) return dry_run(command, settings, std::move(sweep), output);

  catch_stop_signals();
  Ledger ledger;
  std::optional<ResultStore> store;
  if (!settings.output.empty()) store.emplace(settings.output, ledger);
  for (const std::string& text : sweep.texts) ledger.add_sweep(text);
  Scheduler scheduler(ledger, std::move(sweep.points), worker_count(command, settings),
                      settings.shard);
  const std::unique_ptr<Transport> threads =
      thread_transport(workers_that_fit(command, settings, scheduler));
  try {
    drive(command, settings, scheduler,
          command.cluster != nullptr ? command.cluster->transport() : *threads,
          store ? &*store : nullptr);
    if (store) store->close();
  } catch (const StoreError& error) {
    // What could not be stored is at least not lost unseen.
    output.print(tabulate(scheduler.requested(), false));
    tell(fmt::format("{}. Results saved earlier are whole; make room, and the same command resumes",
                     error.what()));
    return exit_failed;
  }
  if (scheduler.finished() || !store) output.print(tabulate(scheduler.requested(), false));
  if (!scheduler.finished()) return report_stop(command, settings, scheduler.progress());
  return report_failures(scheduler.requested());
}

}  // namespace scgldpc
