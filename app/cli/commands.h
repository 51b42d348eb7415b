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

/// Whether the call recalls a sequence that repeats, and waits for it. It reads the presets.
bool recallsEndlessSequence(const Invocation &call, const std::optional<QByteArray> &input,
                            const QStringList &presetFolders);
/// The part of `recall` that is about a sequence.
Result<> runSequence(Run &run, const Request &request);
Result<> stopSequences(Run &run);
Result<> showSchedule(Run &run);
Result<> pauseRuns(Run &run);
Result<> resumeRuns(Run &run);

Result<> listAlerts(Run &run);
Result<> clearListedAlerts(Run &run);

Result<> listVersions(Run &run);
Result<> restoreVersion(Run &run);
/// `trouble`, and how to go back to a good version if there is one.
QString withVersionAdvice(const QString &trouble, const RackPath &path);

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
