#pragma once

#include "core/base/result.h"
#include "core/protocol/switcher_codec.h"

#include <QList>

#include <span>

namespace rackpanel {

enum class DipPosition { Off, On, NotAnAddressSwitch };

/// One row of the table of supported hardware.
struct Model
{
    QString name;
    QString alias;
    QString maker;
    const Codec *codec = nullptr;
    int inputs = 0;
    int outputs = 0;
    int relays = 0;
    /// Switches 1 to 8 for a machine number; null where the manual has no table.
    QList<DipPosition> (*dipSwitches)(int machine) = nullptr;
    QString dipNote;

    bool isSwitcher() const { return outputs > 0; }
    /// The number of outputs or relays.
    int channels() const { return outputs + relays; }
    const LineFormat &format() const { return codec->format(); }
    const SwitcherCodec &switcherCodec() const
    {
        return dynamic_cast<const SwitcherCodec &>(*codec);
    }
};

std::span<const Model> allModels();
/// Case, spaces and hyphens do not matter. The error lists the valid names.
Result<const Model *> findModel(const QString &name);

} // namespace rackpanel
