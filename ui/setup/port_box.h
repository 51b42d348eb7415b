#pragma once

#include "ui/widgets/controls.h"

namespace rackpanel::ui {

/// Offers this computer's ports, and takes any other that is typed.
class PortBox : public ComboBox
{
public:
    /// `others` are offered too.
    explicit PortBox(const QString &current, const QStringList &others = {});

    /// As a rack file has it.
    QString port() const;
};

} // namespace rackpanel::ui
