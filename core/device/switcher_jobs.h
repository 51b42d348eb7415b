#pragma once

#include "core/device/device_job.h"
#include "core/device/matrix_switcher.h"

namespace rackpanel {

/// The jobs for the VS-808, VS-606, VS-1202N and BC-2081S.
struct MatrixSwitcher::FixedJobs
{
    class ReadJob;
    class RouteJob;

    /// Reads one output (all, where the protocol answers so), or with output 0 the machine type.
    static std::unique_ptr<DeviceJob> read(MatrixSwitcher &switcher, int output);
    static std::unique_ptr<DeviceJob> route(MatrixSwitcher &switcher, int input);
};

/// The jobs for Protocol 2000 and 3000. Units answer in many ways, so these read back whatever an
/// answer leaves in doubt.
struct MatrixSwitcher::LaterModelJobs
{
    class QueryJob;
    class ReadJob;
    class SignalJob;
    class RouteJob;

    /// What the reads of one round share.
    struct Round
    {
        /// How many of the latest got no answer.
        int silentOutputs = 0;
        /// Those that the unit has named in a list, and that need no read of their own.
        ChannelSet listed;
    };

    /// With output 0, it asks for the list.
    static std::unique_ptr<DeviceJob> read(MatrixSwitcher &switcher, int output,
                                           std::shared_ptr<Round> round);
    static std::unique_ptr<DeviceJob> readSignal(MatrixSwitcher &switcher, int input);
    static std::unique_ptr<DeviceJob> route(MatrixSwitcher &switcher, const QMap<int, int> &routes);
};

} // namespace rackpanel
