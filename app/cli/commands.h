#pragma once

#include "app/cli/command_context.h"

/// The entry points of the commands. Command::start describes their contract.
namespace rackpanel::cli {

Result<> showStatus(CommandContext &context);
Result<> reconnect(CommandContext &context);

Result<> route(CommandContext &context);
Result<> switchRelays(CommandContext &context);
Result<> startTimer(CommandContext &context);
Result<> storeDelay(CommandContext &context);
Result<> storeButtonMode(CommandContext &context);
Result<> factoryReset(CommandContext &context);
Result<> lock(CommandContext &context);
Result<> unlock(CommandContext &context);

Result<> compareSettings(CommandContext &context);
Result<> writeSettings(CommandContext &context);
Result<> keepSettings(CommandContext &context);

Result<> undo(CommandContext &context);
Result<> redo(CommandContext &context);

Result<> listPresets(CommandContext &context);
Result<> savePreset(CommandContext &context);
Result<> recallPreset(CommandContext &context);
Result<> showPreset(CommandContext &context);
Result<> renameNamedPreset(CommandContext &context);
Result<> duplicatePreset(CommandContext &context);
Result<> deleteNamedPreset(CommandContext &context);
Result<> importPreset(CommandContext &context);
Result<> exportPreset(CommandContext &context);

/// Whether the call recalls a sequence that repeats, and waits for it. It reads the presets.
bool recallsEndlessSequence(const Invocation &call, const std::optional<QByteArray> &input,
                            const QStringList &presetFolders);
/// The part of `recall` that is about a sequence.
Result<> runSequence(CommandContext &context, const Request &request);
Result<> stopSequences(CommandContext &context);
Result<> showSchedule(CommandContext &context);
Result<> pauseRuns(CommandContext &context);
Result<> resumeRuns(CommandContext &context);

Result<> listAlerts(CommandContext &context);
Result<> clearListedAlerts(CommandContext &context);

Result<> listUses(CommandContext &context);
Result<> swapCables(CommandContext &context);

Result<> listVersions(CommandContext &context);
Result<> restoreNumberedVersion(CommandContext &context);
/// Returns `trouble` plus advice on restoring a good version, if one is kept.
QString withVersionAdvice(const QString &trouble, const RackPath &path);

Result<> exportLabels(CommandContext &context);
Result<> importLabels(CommandContext &context);

Result<> listKeys(CommandContext &context);
Result<> addKey(CommandContext &context);
Result<> removeKey(CommandContext &context);

Result<> watch(CommandContext &context);
Result<> serve(CommandContext &context);

Result<> listPorts(CommandContext &context);
Result<> detect(CommandContext &context);
Result<> simulate(CommandContext &context);

} // namespace rackpanel::cli
