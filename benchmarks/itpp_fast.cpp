// Prints the free distance that IT++'s `fast` finds, and the CPU seconds that it took.
// Arguments: the constraint length, then the generators in octal with the top bit as D^0.
#include <itpp/itcomm.h>

#include <cstdio>
#include <cstdlib>
#include <ctime>

int main(int count, char** arguments) {
  itpp::ivec generators(count - 2);
  for (int i = 2; i < count; i++) generators(i - 2) = std::strtol(arguments[i], nullptr, 8);
  itpp::Convolutional_Code code;
  code.set_generator_polynomials(generators, std::atoi(arguments[1]));
  itpp::Array<itpp::ivec> spectrum;
  std::clock_t start = std::clock();
  // `fast` takes the distance as an input, so raise it until a path appears.
  int distance = 0;
  do code.fast(spectrum, ++distance, 1);
  while (spectrum(0)(distance) == 0);
  std::printf("%d %f\n", distance, double(std::clock() - start) / CLOCKS_PER_SEC);
}
