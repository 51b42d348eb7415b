#pragma once

#include "app/cli/run.h"

/// See Command::start.
namespace rackpanel::cli {

Result<> showStatus(Run &run);
Result<> reconnect(Run &run);

Result<> route(Run &run);
Result<> switchRelays(Run &run);
Result<> startTimer(Run &run);
Result<> storeDelay(Run &run);
Result<> storeButtonMode(Run &run);
Result<> factoryReset(Run &run);
Result<> lock(Run &run);
Result<> unlock(Run &run);

Result<> undo(Run &run);
Result<> redo(Run &run);

Result<> listPresets(Run &run);
Result<> savePreset(Run &run);
Result<> recallPreset(Run &run);
Result<> renamePreset(Run &run);
Result<> duplicatePreset(Run &run);
Result<> deletePreset(Run &run);
Result<> importPreset(Run &run);
Result<> exportPreset(Run &run);

/// Whether the call would run a sequence to its end. Such a call must be the rack's holder if there
/// is none, or nobody could stop it.
bool awaitsSequence(const Invocation &call, const std::optional<QByteArray> &input,
                    PresetLibrary &presets);
/// The part of `recall` that is about a sequence.
Result<> runSequence(Run &run, const Request &request);
Result<> stopSequences(Run &run);
Result<> showSchedule(Run &run);
Result<> pauseRuns(Run &run);
Result<> resumeRuns(Run &run);

Result<> exportLabels(Run &run);
Result<> importLabels(Run &run);

Result<> listKeys(Run &run);
Result<> addKey(Run &run);
Result<> removeKey(Run &run);

Result<> watch(Run &run);
Result<> serve(Run &run);

Result<> listPorts(Run &run);
Result<> detect(Run &run);
Result<> simulate(Run &run);

} // namespace rackpanel::cli
