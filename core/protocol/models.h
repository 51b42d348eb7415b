#pragma once

#include "core/base/result.h"
#include "core/protocol/switcher_codec.h"

#include <QList>
#include <QMap>

#include <span>

namespace rackpanel {

enum class DipPosition { Off, On, NotAnAddressSwitch };

/// What a user says about a unit beside its model's name, as in "size": "16x8".
using ModelKeys = QMap<QString, QString>;

/// One row of the table of supported hardware, or a variant of one from model_keys.h. Each exists
/// once, so models are compared by address.
struct Model
{
    struct Setting
    {
        const Codec *codec = nullptr;
        int baud = 0;
    };

    QString name;
    QString alias;
    QString maker;
    const Codec *codec = nullptr;
    /// Both are 0 in a row that stands for any unit of a protocol.
    int inputs = 0;
    int outputs = 0;
    int relays = 0;
    /// Switches 1 to 8 for a machine number; null where the manual has no table.
    QList<DipPosition> (*dipSwitches)(int machine) = nullptr;
    QString dipNote;
    /// 0 for the protocol's usual speed.
    int baud = 0;
    /// The pause that the unit needs between an answer and the next command.
    std::chrono::milliseconds pause{};
    /// The protocol that the unit can be set to instead.
    std::optional<Setting> otherProtocol;
    bool mayHaveAudio = false;
    /// Its size depends on the cards that are fitted.
    bool isModular = false;
    bool hasOnlyUdp = false;

    /// The unit may be larger than `outputs` says, so "all outputs" could reach too far.
    bool mayHaveMoreOutputs = false;

    // The rest is set only in a variant.
    /// Those that differ from the row.
    ModelKeys keys;
    Level level = Level::Video;

    /// "1 on, 2 off"; empty where the manual has no table.
    QString dipText(int machine) const;
    bool isSwitcher() const { return relays == 0; }
    /// Such units take keys and a link's speed.
    bool speaks2000Or3000() const { return isSwitcher() && switcherCodec().traits().is2000Or3000; }
    bool hasOff() const { return switcherCodec().traits().hasOff; }
    /// The number of outputs or relays.
    int channels() const { return outputs + relays; }
    LineFormat format() const;
    const SwitcherCodec &switcherCodec() const
    {
        return dynamic_cast<const SwitcherCodec &>(*codec);
    }
    /// The name with the keys: "Protocol 3000, 16x8, audio".
    QString fullName() const;
};

std::span<const Model> allModels();
/// Finds a row. Case, spaces and hyphens do not matter. The error lists the valid names.
Result<const Model *> findModel(const QString &name);
/// Why a model that Kramer sells cannot be used; empty if that is not known of it.
QString unsupportedReason(const QString &name);
/// "VS-808 or VS-606", "Protocol 2000 switcher"
QString devicesText(Protocol protocol);

} // namespace rackpanel
