using Aisleway.Formats;

namespace Aisleway.Tests;

public sealed class EndlessInputTests : Workspace
{
    [Theory]
    [InlineData('\0', "zero bytes")]
    [InlineData('a', "longer than the limit")]
    [InlineData('\n', "blank lines")]
    public void AnEndlessStreamIsRefused(char letter, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => new JsonLines(new Endless(letter), "f").Header).Cause);

    [Theory]
    [InlineData(0, "zero bytes")]
    [InlineData('a', "longer than the limit")]
    public void AFileWithoutLinesIsRefused(byte value, string cause)
    {
        File.WriteAllBytes(PathOf("f"), [.. Enumerable.Repeat(value, 17 << 20)]);
        Assert.Contains(cause, Assert.Throws<InputException>(() => TextFile.Load(PathOf("f"))).Cause);
    }

    [Fact]
    public void LinesAreThoseOfTheUsualReaderWhereverItsBufferEnds()
    {
        var random = new Random(0);
        string[] pieces = ["\n", "\r", "\r\n", "a", new('b', 16_383), new('c', 16_382)];
        for (int trial = 0; trial < 200; trial++)
        {
            string text = string.Concat(random.GetItems(pieces, 8));
            var (usual, ours) = (new StringReader(text), new LineReader(new StringReader(text), null));
            for (int line = 0; line < 10; line++) Assert.Equal(usual.ReadLine(), ours.Next());
        }
    }

    private sealed class Endless(char letter) : TextReader
    {
        public override int Read(Span<char> buffer)
        {
            buffer.Fill(letter);
            return buffer.Length;
        }
    }
}
