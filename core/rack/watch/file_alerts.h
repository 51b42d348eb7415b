#pragma once

#include <QString>

namespace rackpanel {

class Rack;

/// For as long as the rack lives, raises an alert as soon as something in its files is held back,
/// or a last good version has to serve.
void alertOnFiles(Rack &rack);
/// Raises the alert that the rack file cannot be read.
void alertOnLastGoodRack(Rack &rack);

} // namespace rackpanel
