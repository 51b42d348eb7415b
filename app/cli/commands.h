#pragma once

#include "app/cli/command_context.h"
#include "core/model/undo_request.h"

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
Result<> setLocks(bool locked, CommandContext &context);

/// Gets the cards that have answered, and a line for each that has not.
using CardCommand = void(CommandContext &, const QStringList &cards, const QStringList &unknown);
Result<> afterReadingCards(CardCommand *next, CommandContext &context);
CardCommand compareSettings, writeSettings, keepSettings;

Result<> undoOrRedo(UndoRequest::Direction direction, CommandContext &context);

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
void warnOfUnkeptSchedule(CommandContext &context);
Result<> stopSequences(CommandContext &context);
Result<> showSchedule(CommandContext &context);
Result<> setPaused(bool paused, CommandContext &context);

Result<> listAlerts(CommandContext &context);
Result<> clearListedAlerts(CommandContext &context);

Result<> listUses(CommandContext &context);
Result<> swapCables(CommandContext &context);

Result<> listVersions(CommandContext &context);
Result<> restoreNumberedVersion(CommandContext &context);
/// Returns `trouble` plus advice on restoring a good version, if one is kept.
QString withVersionAdvice(const QString &trouble, const RackPath &path);

Result<> backUp(CommandContext &context);
Result<> restoreFromFile(CommandContext &context);
Result<> exportSheet(CommandContext &context);

Result<> exportLabels(CommandContext &context);
Result<> importLabels(CommandContext &context);

Result<> listKeys(CommandContext &context);
Result<> addKey(CommandContext &context);
Result<> removeKey(CommandContext &context);

Result<> watch(CommandContext &context);
Result<> serve(CommandContext &context);

Result<> checkUnit(CommandContext &context);
Result<> listPorts(CommandContext &context);
Result<> detect(CommandContext &context);
Result<> simulate(CommandContext &context);

} // namespace rackpanel::cli
