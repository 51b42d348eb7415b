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

Result<> exportLabels(Run &run);
Result<> importLabels(Run &run);

Result<> watch(Run &run);
Result<> serve(Run &run);

Result<> listPorts(Run &run);
Result<> detect(Run &run);
Result<> simulate(Run &run);

} // namespace rackpanel::cli
