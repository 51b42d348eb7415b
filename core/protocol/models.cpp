#include "core/protocol/models.h"

#include "core/base/text.h"
#include "core/protocol/k8090_codec.h"
#include "core/protocol/later_models.h"
#include "core/protocol/model_keys.h"

namespace rackpanel {
namespace {

DipPosition position(bool on)
{
    return on ? DipPosition::On : DipPosition::Off;
}

/// Switches 1 to 3 hold the address, with ON for a zero bit.
QList<DipPosition> addressSwitches(int machine)
{
    const int address = machine - 1;
    return {position((address & 1) == 0), position((address & 2) == 0),
            position((address & 4) == 0)};
}

QList<DipPosition> vs808Switches(int machine)
{
    return addressSwitches(machine) + QList<DipPosition>(3, DipPosition::On)
           + QList<DipPosition>(2, position(machine == 1));
}

QList<DipPosition> vs1202Switches(int machine)
{
    return addressSwitches(machine) + QList<DipPosition>(2, DipPosition::NotAnAddressSwitch)
           + QList<DipPosition>(3, position(machine == 1));
}

QString modelKey(QString name)
{
    name.removeIf([](QChar c) { return c.isSpace() || c.category() == QChar::Punctuation_Dash; });
    return name.toUpper();
}

QList<Model> firstModels()
{
    return {
        Model{.name = "VS-808",
              .maker = "Kramer",
              .codec = &vs808Codec(),
              .inputs = 8,
              .outputs = 8,
              .dipSwitches = vs808Switches},
        Model{.name = "VS-606",
              .maker = "Kramer",
              .codec = &vs808Codec(),
              .inputs = 6,
              .outputs = 6,
              .dipSwitches = vs808Switches,
              // A VS-808 answers just like it.
              .mayHaveMoreOutputs = true},
        Model{.name = "VS-1202N",
              .maker = "Kramer",
              .codec = &vs1202Codec(),
              .inputs = 12,
              .outputs = 2,
              .dipSwitches = vs1202Switches,
              .dipNote = Text::tr("The manual gives no setting for switches 4 and 5.")},
        Model{.name = "BC-2081S",
              .maker = "Kramer",
              .codec = &bc2081Codec(),
              .inputs = 8,
              .outputs = 1,
              .dipNote = Text::tr(
                  "Switch 5 of DIP bank 2 is the reply switch. While it is off, the unit does not "
                  "announce front-panel presses, and they show at the next poll.")},
        Model{.name = "K8090",
              .alias = "VM8090",
              .maker = "Velleman",
              .codec = &k8090::codec(),
              .relays = k8090::relayCount},
    };
}

} // namespace

LineFormat Model::format() const
{
    LineFormat format = codec->format();
    if (baud > 0)
        format.baud = baud;
    return format;
}

QString Model::dipText(int machine) const
{
    QStringList words;
    for (int number = 1;
         const DipPosition position : dipSwitches ? dipSwitches(machine) : QList<DipPosition>()) {
        if (position != DipPosition::NotAnAddressSwitch)
            words << (position == DipPosition::On ? Text::tr("%1 on") : Text::tr("%1 off"))
                         .arg(number);
        ++number;
    }
    return words.join(", ");
}

QString Model::fullName() const
{
    QStringList words{name};
    for (const char *key : {"protocol", "size", "dialect", "level"}) {
        if (keys.contains(key))
            words << (key == QLatin1String("protocol") ? Text::tr("Protocol %1").arg(keys[key])
                                                       : keys[key]);
    }
    for (const QString &key : routeKeyNames()) {
        if (keys.contains(key))
            words << key + ' ' + keys[key];
    }
    return words.join(", ");
}

std::span<const Model> allModels()
{
    static const QList<Model> models = firstModels() + laterModels();
    return {models.constData(), static_cast<size_t>(models.size())};
}

Result<const Model *> findModel(const QString &name)
{
    const QString key = modelKey(name);
    QStringList names;
    for (const Model &model : allModels()) {
        if (!key.isEmpty() && (key == modelKey(model.name) || key == model.alias))
            return &model;
        names << model.name << model.alias;
    }
    if (const QString reason = unsupportedReason(name); !reason.isEmpty())
        return Error{reason};
    names.removeAll(QString());
    return Error{
        Text::tr("There is no model \"%1\". For a Kramer that is not listed, use Detect or "
                 "rackctl detect, which find its protocol and size. The models are %2.")
            .arg(name, names.join(", "))};
}

QString unsupportedReason(const QString &name)
{
    for (const auto &[model, reason] : unsupportedModels()) {
        if (modelKey(model) == modelKey(name))
            return Text::tr("The %1 is not supported: %2").arg(model, reason);
    }
    return {};
}

QString devicesText(Protocol protocol)
{
    QStringList names;
    for (const Model &model : allModels()) {
        if (model.format().protocol != protocol)
            continue;
        if (model.channels() == 0)
            return Text::tr("%1 switcher").arg(model.name);
        names << model.name;
    }
    return names.join(Text::tr(" or "));
}

} // namespace rackpanel
